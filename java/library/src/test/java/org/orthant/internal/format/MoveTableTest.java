package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.orthant.internal.format.csv.MoveTable;
import org.orthant.internal.format.text.TextSource;
import org.orthant.model.Model;
import org.orthant.run.InputException;
import org.orthant.run.Listener;

class MoveTableTest {
  private static final Model GAME = game("rain_fall", "wind");
  private static final String CLEAN = "year,rain_fall,wind\ndry,1234.5,2\nwet,-0.25,3\n";
  private static final List<String> PLAYS = List.of("dry [1234.5, 2.0]", "wet [-0.25, 3.0]");

  private static Model game(String first, String second) {
    String text =
        """
        min
         x
        st
         x - %1$s - %2$s >= 0
        bounds
         -9 <= %1$s <= 5000
         0 <= %2$s <= 5000
        exists
         x
        all
         %1$s %2$s
        order
         %1$s %2$s x
        end
        """;
    return ModelFiles.read(TextSource.of("a.qlp", text.formatted(first, second)), Listener.SILENT);
  }

  private static MoveTable table(String text) {
    return new MoveTable(TextSource.of("a.csv", text), GAME);
  }

  private static List<String> plays(MoveTable table) {
    List<String> plays = new ArrayList<>();
    table.forEachPlay(
        Listener.SILENT, (name, moves) -> plays.add(name + " " + Arrays.toString(moves)));
    return plays;
  }

  private static void assertRefused(String place, String cause, Runnable reading) {
    String message = String.valueOf(assertThrows(InputException.class, reading::run).getMessage());
    assertTrue(message.startsWith("a.csv:" + place) && message.contains(cause), message);
  }

  @Test
  void resavedFilesGiveTheSamePlays() {
    for (String text :
        List.of(
            CLEAN,
            "```csv\n" + CLEAN + "```\n",
            CLEAN.replace("-0.25", "(0.25)"),
            CLEAN.replace("-0.25", "0.25-"),
            CLEAN + "Total,1234.25,5\n",
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace(",", "\t"),
            CLEAN.replace(",", "   "),
            CLEAN.replace(",", " | "),
            CLEAN.replace("\n", ",,\n,,,,\n\n"),
            "sep=;\nYear;Rain Fall;WIND\ndry;1.234,5;2\nwet;−0,25;3",
            "Wind and rain_fall, by year\n\n" + CLEAN + "# the end\n",
            "wind,year,note,rain_fall\n2,dry,\"a,\n\"\"b\"\"\",\"1,234.50\"\n3,wet,,-1/4\n",
            ",year,rain_fall,wind\n,dry,\"1 234,5\",2\n,wet,\"-2,5E-1\",3\n")) {
      assertEquals(PLAYS, plays(table(text)), text);
    }
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      byte[] bytes = ("\uFEFF" + CLEAN).getBytes(Charset.forName(encoding));
      TextSource in = TextSource.of("a.csv", new ByteArrayInputStream(bytes));
      assertEquals(PLAYS, plays(new MoveTable(in, GAME)), encoding);
    }
  }

  @Test
  void anotherNumberSettlesWhatAMarkMeans() {
    assertEquals(List.of("1 [1.234, 0.5]"), plays(table("rain_fall;wind\n1,234;0,5")));
    assertEquals(List.of("1 [1234.0, 0.5]"), plays(table("rain_fall;wind\n1.234;0,5")));
    assertEquals(List.of("1 [1.234, 1.0]"), plays(table("rain_fall,wind\n1.234,1")));
  }

  @Test
  void whatIsAmbiguousOrWrongIsRefusedWithItsLine() {
    assertRefused("2:1", "ambiguous", () -> plays(table("rain_fall;wind\n1,234;2")));
    assertRefused("2:3", "ambiguous", () -> plays(table("rain_fall;wind\n2;1.234")));
    assertRefused("3:1", "decimal marks", () -> plays(table("rain_fall;wind\n1,5;2\n1.5;2")));
    assertRefused("2:5", "3 cells", () -> table("rain_fall,wind\n1,5,2"));
    assertRefused("2:5", "4 cells", () -> table("rain_fall,wind,note\n1,2,5,"));
    assertRefused("2:1", "'(-1)'", () -> plays(table("rain_fall,wind\n(-1),2")));
    assertRefused("2", "wind has no value", () -> plays(table("rain_fall,wind\n1,")));
    assertRefused("2:3", "not a legal move", () -> plays(table("rain_fall,wind\n1,-1")));
    assertRefused("2:1", "'#N/A'", () -> plays(table("rain_fall,wind\n#N/A,1")));
    assertRefused("1", "wind is missing", () -> plays(table("rain_fall,wnid\n1,1")));
    assertRefused("1:16", "twice", () -> table("rain_fall,wind,Wind\n1,1,1"));
    assertRefused("1", "above the header", () -> table("1,2\nrain_fall,wind\n1,1"));
    assertRefused("1", "no line names", () -> table("1,2\n"));
    assertRefused("1", "no row of values", () -> table("rain_fall,wind\n"));
    assertRefused(
        "1",
        "may be ab or AB",
        () -> new MoveTable(TextSource.of("a.csv", "Ab,AB\n1,1"), game("ab", "AB")));
  }

  @Test
  void namesDownAColumnMayHaveOtherColumnsAroundThem() {
    for (String text :
        List.of(
            "value,name\n2.5,wind\n3,rain_fall\n",
            "2.5,wind\n3,rain_fall\n",
            "wind,2.5,checked\nrain_fall,3,\n",
            "Year;Name;Unit;Value\n2024;Wind;m/s;2,5\n2024;Rain fall;;3\n",
            "name\t\tvalue\nwind\t\t2.5\nrain_fall\t3\n")) {
      assertEquals(Map.of("wind", 2.5, "rain_fall", 3.0), table(text).onlyPlay(), text);
    }
    assertEquals(Map.of("wind", 2.5), table("value,name\n2.5,wind").onlyPlay());
    assertEquals(Map.of("wind", 2.5), table("2024,wind\nusual,2.5").onlyPlay());
    assertRefused("1:6", "found 'n/a'", () -> table("wind,n/a\nrain_fall,3").onlyPlay());
    assertRefused("1", "wind has no value", () -> table("wind,\nrain_fall,3").onlyPlay());
    assertRefused("1:6", "one value", () -> table("2024,wind,2\n2024,rain_fall,3").onlyPlay());
    assertRefused("2:8", "4 cells", () -> table("name,value,note\nwind,2,5,").onlyPlay());
    assertRefused("2:1", "found 'mm'", () -> table("rain_fall,wind\nmm,m/s\n1,2").onlyPlay());
  }

  @Test
  void onePlayMayLeaveVariablesOutButNotMisspellThem() {
    for (String text : List.of("wind\n2,5", "wind,2.5", "Usual\nname;value\nWind;2,5\n")) {
      assertEquals(Map.of("wind", 2.5), table(text).onlyPlay(), text);
    }
    assertEquals(Map.of("wind", 2.0, "rain_fall", 3.0), table("wind 2\nrain_fall 3\n").onlyPlay());
    assertRefused("1:1", "'rian' is not", () -> table("rian,3\nwind,2").onlyPlay());
    assertRefused("1:1", "'rian' is not", () -> table("rian,wind\n3,2").onlyPlay());
    assertRefused("1:1", "one value", () -> table("wind,2,5").onlyPlay());
    assertRefused("3", "second row", () -> table(CLEAN).onlyPlay());
  }

  @Test
  void damagedFilesAreReadWithinTheRangesOrRefused() {
    Random random = new Random(1);
    String signs = "\",;\n\t .-e#1";
    int read = 0;
    for (int trial = 0; trial < 2000; trial++) {
      StringBuilder text = new StringBuilder(CLEAN);
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        text.insert(random.nextInt(text.length()), signs.charAt(random.nextInt(signs.length())));
      }
      try {
        table(text.toString())
            .forEachPlay(Listener.SILENT, (name, moves) -> assertTrue(moves[1] >= 0));
        read++;
      } catch (InputException refusal) {
        assertTrue(String.valueOf(refusal.getMessage()).startsWith("a.csv:"));
      }
    }
    assertTrue(read > 100);
  }
}
