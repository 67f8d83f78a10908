package org.orthant.e2e;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.orthant.cli.Main;

/** A finished child process, with its two output streams as one text. */
record Program(int code, String output) {
  static Program run(Map<String, String> environment, List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(environment);
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Program(process.onExit().join().exitValue(), output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs the command line in a JVM like this one, with one more JVM option. */
  static Program orthant(Map<String, String> environment, String option, String... arguments) {
    return run(environment, command(option, arguments));
  }

  /** Returns the command that {@link #orthant} runs. */
  static List<String> command(String option, String... arguments) {
    return command(Main.class, option, arguments);
  }

  static List<String> command(Class<?> main, String option, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.equals("org.orthant.natives") || name.startsWith("org.bytedeco.")) {
        command.add("-D" + name + "=" + System.getProperty(name));
      }
    }
    command.addAll(List.of(option, "-ea:org.orthant...", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }
}
