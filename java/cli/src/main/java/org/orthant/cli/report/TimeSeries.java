package org.orthant.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.orthant.model.Block;
import org.orthant.model.Columns;
import org.orthant.model.Model;

/**
 * Columns that are one quantity at different times, such as {@code stock_2_1} to {@code
 * stock_2_52}. Files do not say which these are. So names that differ only in their numbers form a
 * family, and of those numbers the one that follows the order of play is taken for the time.
 *
 * @param title the columns' name, with a star for the time
 * @param family what it shares with the series of other products or places
 * @param columns the columns in the order of play, at most one in each block
 */
record TimeSeries(String title, String family, List<Integer> columns) {
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final int FEWEST_POINTS = 3;

  /** Returns the model's series. Where the names show none, a column's place in its block does. */
  static List<TimeSeries> of(Model model) {
    Columns columns = model.columns();
    int[] blockOf = new int[columns.count()];
    int[] place = new int[columns.count()];
    List<Block> blocks = model.blocks();
    for (int b = 0; b < blocks.size(); b++) {
      for (int j = blocks.get(b).start(); j < blocks.get(b).end(); j++) {
        blockOf[j] = b;
        place[j] = j - blocks.get(b).start() + 1;
      }
    }
    List<Integer> all = IntStream.range(0, columns.count()).boxed().toList();
    List<TimeSeries> series = new ArrayList<>();
    group(all, j -> columns.isUniversal(j) + NUMBER.matcher(columns.name(j)).replaceAll("0"))
        .forEach(
            (family, members) -> {
              int time = timeNumber(columns, members, blockOf);
              group(members, j -> starred(columns.name(j), time))
                  .forEach((title, own) -> series.add(new TimeSeries(title, family, own)));
            });
    series.removeIf(one -> !one.isOnePerBlock(blockOf));
    if (series.isEmpty()) {
      group(
              all,
              j ->
                  "variable "
                      + place[j]
                      + (columns.isUniversal(j) ? " of each reply" : " of each move"))
          .forEach((title, own) -> series.add(new TimeSeries(title, title, own)));
      series.removeIf(one -> !one.isOnePerBlock(blockOf));
    }
    return series;
  }

  private boolean isOnePerBlock(int[] blockOf) {
    return columns.size() >= FEWEST_POINTS
        && columns.stream().map(j -> blockOf[j]).distinct().count() == columns.size();
  }

  private static Map<String, List<Integer>> group(List<Integer> members, IntFunction<String> key) {
    return members.stream()
        .collect(Collectors.groupingBy(key::apply, LinkedHashMap::new, Collectors.toList()));
  }

  /** Returns which of the names' numbers most nearly fixes the block, or -1 if they have none. */
  private static int timeNumber(Columns columns, List<Integer> members, int[] blockOf) {
    return IntStream.range(0, numbers(columns.name(members.get(0))).size())
        .boxed()
        .min(
            Comparator.comparingInt(
                k -> {
                  Map<String, Integer> firstBlock = new HashMap<>();
                  int misses = 0;
                  for (int j : members) {
                    String number = numbers(columns.name(j)).get(k).group();
                    misses +=
                        firstBlock.computeIfAbsent(number, n -> blockOf[j]) == blockOf[j] ? 0 : 1;
                  }
                  return misses;
                }))
        .orElse(-1);
  }

  private static String starred(String name, int time) {
    if (time < 0) {
      return name;
    }
    MatchResult number = numbers(name).get(time);
    return name.substring(0, number.start()) + "*" + name.substring(number.end());
  }

  private static List<MatchResult> numbers(String name) {
    return NUMBER.matcher(name).results().toList();
  }
}
