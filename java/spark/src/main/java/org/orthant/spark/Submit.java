package org.orthant.spark;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.orthant.internal.pipeline.Settings;
import org.orthant.label.LabelOptions;
import org.orthant.run.InputException;
import org.orthant.run.Options;

/** The program for {@code spark-submit}: {@code label|solve INPUT --out FOLDER [OPTION...]}. */
public final class Submit {
  private static final String USAGE = "usage: label|solve INPUT --out FOLDER [OPTION...]";
  private static final Set<String> FLAGS =
      Set.of("rules", "exact", "significance", "nominal", "strategies");

  private Submit() {}

  /** Runs the job, and writes Parquet. Bad arguments end it with exit code 2. */
  public static void main(String[] arguments) {
    try {
      run(arguments);
    } catch (InputException e) {
      System.err.println("error: " + e.getMessage());
      System.exit(2);
    }
  }

  static void run(String... arguments) {
    List<String> words = new ArrayList<>();
    Map<String, String> options = parse(arguments, words);
    String output = options.remove("out");
    if (output == null || words.size() != 2 || !words.get(0).matches("label|solve")) {
      throw new InputException(USAGE);
    }
    boolean label = words.get(0).equals("label");
    boolean strategies = !label && options.remove("strategies") != null;
    boolean nominal = !label && options.remove("nominal") != null;
    Settings settings = Settings.parse(options);
    Options run = nominal ? settings.run().withNominal(Map.of()) : settings.run();
    SparkSession spark = SparkSession.builder().appName("orthant " + words.get(0)).getOrCreate();
    try {
      Dataset<Row> models = OrthantSpark.read(spark, words.get(1));
      if (label) {
        OrthantSpark.label(models, settings.label(), run).write().parquet(output);
      } else if (strategies) {
        OrthantSpark.solveWithStrategies(models, run).write().parquet(output);
      } else {
        OrthantSpark.solve(models, run).write().parquet(output);
      }
    } finally {
      spark.stop();
    }
  }

  /** Returns the options by name, and adds the other arguments to {@code words}. */
  private static Map<String, String> parse(String[] arguments, List<String> words) {
    Map<String, String> options = new LinkedHashMap<>();
    for (Deque<String> rest = new ArrayDeque<>(List.of(arguments)); !rest.isEmpty(); ) {
      String word = rest.remove();
      if (!word.startsWith("--")) {
        words.add(word);
      } else if (word.equals("--rules") && !rest.isEmpty() && namesARule(rest.element())) {
        options.put("rules", rest.remove());
      } else if (FLAGS.contains(word.substring(2))) {
        options.put(word.substring(2), "true");
      } else if (rest.isEmpty()) {
        throw new InputException(word + " needs a value; " + USAGE);
      } else {
        options.put(word.substring(2), rest.remove());
      }
    }
    return options;
  }

  private static boolean namesARule(String word) {
    List<String> rules = LabelOptions.defaults().withRules(true).ruleNames();
    return Arrays.stream(word.split(",", -1)).anyMatch(rules::contains);
  }
}
