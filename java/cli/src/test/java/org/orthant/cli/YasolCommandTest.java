package org.orthant.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orthant.Orthant;
import org.orthant.cli.yasol.YasolCommand;
import org.orthant.cli.yasol.YasolSettings;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import picocli.CommandLine;

@SuppressWarnings("NullAway.Init") // JUnit fills the fields.
class YasolCommandTest {
  @TempDir Path folder;
  private Path instance;

  @BeforeEach
  void copyTheExample() throws IOException {
    instance = Files.copy(Path.of("examples/supplier.qlp"), folder.resolve("a&b.qlp"));
  }

  /** Runs the command with the temporary folder as its working folder. */
  private Invocation yasol(String... arguments) {
    YasolCommand command = new YasolCommand();
    command.folder = folder;
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        new CommandLine(command)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(
                Stream.concat(Stream.of(instance.toString()), Stream.of(arguments))
                    .toArray(String[]::new));
    return new Invocation(code, out.toString(), err.toString());
  }

  private List<String> linesFor(String objective, String row, String uncertainty)
      throws IOException {
    Files.writeString(
        instance,
        "MINIMIZE\n%s\nSUBJECT TO\n%s\nUNCERTAINTY SUBJECT TO\n%s\nBINARIES\nx u\nEXISTS\nx\nALL\nu\nORDER\nx u\nEND\n"
            .formatted(objective, row, uncertainty));
    return yasol().out().lines().takeWhile(line -> !line.startsWith("FINAL NODES")).toList();
  }

  @Test
  void everyLevelGivesTheSameValueAndPlay() throws IOException {
    for (String level : List.of("1", "2", "-60", "-61")) {
      Invocation run = yasol(level, "100", "--useGMI=3", "--showSolution=1");
      assertEquals(0, run.code(), run.err());
      assertTrue(
          run.out().contains("Solution Status: OPTIMAL\nRESULT: 26 : " + instance), run.out());
      assertTrue(run.out().contains("x_0 (order_a)=4\n") && run.out().contains("x_7 (spot)=2\n"));
      assertFalse(run.err().contains("warning"), run.err());
    }
    assertTrue(yasol("0").out().startsWith("1\n\n26\n\n0\n"));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(instance), files.toList());
    }
  }

  @Test
  void eachVerdictHasYasolsWord() throws IOException {
    assertEquals(List.of("Solution Status: FEASIBLE"), linesFor("", "x - u >= 0", "u <= 1"));
    assertEquals(List.of("Solution Status: UNSAT"), linesFor("x", "x + u = 1", "u <= 1"));
    assertEquals(
        List.of("Solution Status: OPTIMAL", "RESULT: -1.53723e+18 : " + instance),
        linesFor("x", "x + u >= 0", "u + x <= 0"));
    Invocation hurried = yasol("--timeLimit=0");
    assertEquals(3, hurried.code());
    assertTrue(hurried.out().startsWith("Solution Status: UNKNOWN\n"), hurried.out());
  }

  @Test
  void theIniFileAsksForTheSolutionFileAndTheLog() throws Exception {
    Files.writeString(
        folder.resolve("Yasol.ini"),
        "writeOutputFile=1\r\nmaintainPv=1\r\nuseCover=0\r\ncolour=3\r\nEND\r\nwriteOutputFile=0\r\n");
    assertTrue(yasol().err().contains("Yasol.ini:4: unknown setting"));
    Document solution =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(Files.newInputStream(sol("")));
    assertEquals("26.000000", element(solution, "header", 0).getAttribute("ObjectiveValue"));
    assertEquals("OPTIMAL", element(solution, "quality", 0).getAttribute("SolutionStatus"));
    assertTrue(element(solution, "quality", 0).getTextContent().contains("Gap=\"0.000000\""));
    Element spot = element(solution, "variable", 7);
    assertEquals(
        List.of("spot", "7", "2", "3"),
        Stream.of("name", "index", "value", "block").map(spot::getAttribute).toList());
    yasol("--outputFile=0");
    assertFalse(Files.exists(sol("1")));
    yasol("--maintainPv=0");
    assertTrue(Files.exists(sol("1")));
    List<String> log = Files.readAllLines(folder.resolve("logs/solutions.log"));
    assertEquals(2, log.stream().filter("UNIV"::equals).count());
    assertTrue(log.get(1).startsWith(" [ \"order_a\"=4 |"), log.get(1));
  }

  @Test
  void reducesToAFileOfTheSameValue() {
    Path named = folder.resolve("plain.qlp");
    assertEquals(0, yasol("Reduce").code());
    assertEquals(0, yasol("--reduce=" + named).code());
    for (Path file : List.of(Path.of(instance + ".reduced"), named)) {
      Model reduced = Orthant.read(file);
      assertEquals(0, reduced.universalRows().count());
      assertEquals(26, Orthant.solve(reduced).objective().orElseThrow());
    }
  }

  @Test
  void badWordsAreRefused() throws IOException {
    for (String word : List.of("loud", "--timeLimit=soon", "--reduce=", "--verbose")) {
      assertEquals(2, Invocation.of("yasol", instance, word).code(), word);
    }
    Path ini = Files.writeString(folder.resolve("Yasol.ini"), "\nmaintainPv=yes\n");
    InputException refusal =
        assertThrows(InputException.class, () -> new YasolSettings(Listener.SILENT).readIni(ini));
    assertTrue(
        String.valueOf(refusal.getMessage()).matches(".*ini:2:.* maintainPv must be a number.*"));
  }

  private Path sol(String number) {
    return Path.of(instance + ".sol" + number);
  }

  private static Element element(Document document, String tag, int index) {
    return (Element) document.getElementsByTagName(tag).item(index);
  }

  @Test
  void iniValuesMayBeQuotedOrTrue() throws Exception {
    YasolSettings settings = new YasolSettings(Listener.SILENT);
    String text = "; saved\ntimeLimit=\"7\" ; seconds\nshowSolution=True";
    settings.readIni(Files.writeString(folder.resolve("a.ini"), text));
    assertEquals(7, settings.timeLimit);
    assertTrue(settings.showSolution);
  }

  @Test
  void iniKeysTakeAnyCaseAndComments() throws Exception {
    YasolSettings settings = new YasolSettings(Listener.SILENT);
    settings.readIni(Files.writeString(folder.resolve("a.ini"), "TIMELIMIT = 5  # short\nend\nx"));
    assertEquals(5, settings.timeLimit);
  }
}
