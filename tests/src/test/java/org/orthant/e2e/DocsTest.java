package org.orthant.e2e;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.orthant.cli.InProcess;

/**
 * Runs each {@code sh} block of the manual, compiles each {@code java} block, follows each link.
 */
class DocsTest {
  private static final String IMPORTS =
      """
      import java.nio.file.*; import java.time.*; import java.util.*; import java.util.stream.*;
      import org.orthant.*; import org.orthant.label.*; import org.orthant.model.*;
      import org.orthant.number.*; import org.orthant.run.*; import org.orthant.xadd.*;
      """;

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      return Stream.concat(Stream.of(Path.of("README.md")), docs.sorted())
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsSucceed(Path page) throws IOException {
    run(String.join("\n", blocks(page, "sh")));
  }

  @Test
  void theExamplesInEachHelpSucceed() {
    StringBuilder script = new StringBuilder();
    for (MatchResult command : find("(?m)^  ([a-z]+)  ", InProcess.run("--help").out())) {
      List<MatchResult> examples =
          find(
              "(?m)^  ((?:source <\\()?orthant .*)$",
              InProcess.run(command.group(1), "--help").out());
      assertFalse(examples.isEmpty(), command.group(1));
      examples.forEach(example -> script.append(example.group(1)).append('\n'));
    }
    assertTrue(script.toString().contains("orthant doctor"), script.toString());
    run(script.toString());
  }

  @Test
  void codeCompiles() throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    for (Path page : pages()) {
      for (String block : blocks(page, "java")) {
        String name = page.getFileName().toString().replaceAll("\\W", "_") + arguments.size();
        String source =
            IMPORTS + "class " + name + " { void run() throws Exception {\n" + block + "}}";
        arguments.add(Files.writeString(folder.resolve(name + ".java"), source).toString());
      }
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int code =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertEquals(0, code, errors.toString(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    List<String> broken =
        find("\\]\\(([\\w./-]+)(#[\\w-]*)?\\)", Files.readString(page)).stream()
            .map(link -> link.group(1))
            .filter(target -> !Files.exists(page.resolveSibling(target)))
            .toList();
    assertEquals(List.of(), broken);
  }

  private void run(String commands) {
    String script =
        """
        set -e -o pipefail
        cp -r examples "$0"
        ln -s "$PWD/build/dist/bin/orthant" "$0/orthant"
        PATH=$PWD/build/dist/bin:$PATH
        cd "$0"
        set -x
        """;
    Program shell =
        Program.run(Map.of(), List.of("bash", "-c", script + commands, folder.toString()));
    assertEquals(0, shell.code(), shell.output());
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return find("(?ms)^```" + language + "\n(.*?)^```", Files.readString(page)).stream()
        .map(block -> block.group(1))
        .toList();
  }

  private static List<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }
}
