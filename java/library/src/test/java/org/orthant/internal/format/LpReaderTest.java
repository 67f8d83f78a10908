package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.orthant.internal.format.Texts.assertRefused;
import static org.orthant.internal.format.Texts.columns;
import static org.orthant.internal.format.Texts.read;
import static org.orthant.internal.format.Texts.rows;
import static org.orthant.internal.format.Texts.warned;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orthant.model.Condition;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.number.Rational;

class LpReaderTest {
  private static final String HEAD = "min| x + y|st|";

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "c: 2 x + y + 4 x =< 12; ..12: 6 x 1 y",
        "x - 4 > 6; 10..: 1 x",
        "c:.5x-5e-1y==1e1; 10..10: 1/2 x -1/2 y",
        "1e1x - -2 * y => 2/3; 2/3..: 10 x 2 y",
        "0.1234567890123456789012 x <= inf; ..: 308641972530864197253/2500000000000000000000 x",
        "3 <= x|+ y + 1 <= 8; 2..7: 1 x 1 y",
        "8 >= x >= -3; -3..8: 1 x",
        "3 >= 2 x; ..3: 2 x",
        "x >= 2 y + 1; 1..: 1 x -2 y",
        "x >= 1|- y >=|-2; 1..: 1 x|-2..: -1 y",
        "a: x >= 1 b: y <= 2; 1..: 1 x|..2: 1 y",
        "x /* c */ + y >= 10\\c|// d; 10..: 1 x 1 y",
        "order: bin + 3 e1 + f[1,-2] <= 1|end + all <= 1; ..1: 1 bin 3 e1 1 f[1,-2]|..1: 1 end 1 all",
        "x + 2e2 <= 4; ..-196: 1 x",
        "x + 2e2 <= 4|e2 >= 1; ..4: 1 x 2 e2|1..: 1 e2",
        "x − 2 y ≤ 4; ..4: 1 x -2 y"
      })
  void readsRows(String text, String rows) {
    assertEquals(rows, rows(read(HEAD + text + "|End")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "bounds|x <= -2; x 0..-2",
        "bounds|x Free; x ..",
        "bounds|-Infinity <= x <= 1e30; x ..",
        "bounds|5 >= x >= 1/2; x 1/2..5",
        "bounds|x = 0|bin x; x 0..0 int",
        "bounds|-3 <= x <= 3|Binaries|x; x 0..1 int",
        "bounds|2 <= x <= 3|gen|x|Semi-Continuous|x|sos; x 2..3 int semi"
      })
  void readsBoundsAndTypes(String text, String column) {
    assertEquals(column + "|y 0..", columns(read(HEAD + text + "|end")));
  }

  @Test
  void aSignedExponentBesideAVariableCalledEIsPointedOut() {
    assertEquals("..4: 2000 f", rows(warned("min e|st|2e+3f<=4|end", "with an exponent")));
  }

  @Test
  void aNumberWithAnExponentMayComeBeforeTheVariables() {
    assertEquals("10..20: 1 x", rows(read("min x|st|c: 1e1 <= x <= 2e1|end")));
    assertEquals("..-8: 1 x", rows(read("min x|st|c: -1e1 + 5 >= x + 3|end")));
    assertEquals("..5: 1 x", rows(read("min x|st|c: -1e30 <= x <= 5|end")));
    assertEquals("10..20: 1 e1", rows(read("min e1|st|c: 1e1 <= e1 <= 20|end")));
    assertEquals("0..: -2 e1 1 x", rows(warned("min e1|st|c: 2e1 <= x|end", "no exponent")));
  }

  @Test
  void readsProductsAndIndicators() {
    Model model = read("max 3 - [ 4 x^2 - 6 x*b ]/2|st|c: b = 0 -> x <= 2|bin|b|end");
    assertEquals(Rational.of(3), model.constant());
    assertEquals(
        List.of(
            new Product(Rational.of(-2), List.of(0, 0)),
            new Product(Rational.of(3), List.of(0, 1))),
        model.products());
    assertEquals(List.of(new Condition(1, false)), model.conditions());
    assertEquals("..2: 1 x", rows(model, model.indicatorRows()));
  }

  @Test
  void quantifiersSetOrderPlayersAndDefaults() {
    Model model =
        warned(
            "min|x|st|x - 2e2 + 3e1_1 <= 4|U_1: e2 <= 1|u.s.t.|e1_1 >= 0|bin|e2 e1_1|"
                + "Exist|x|ALL|e2|ORDER|e2 e1_1 x",
            "'x' has no bounds");
    assertEquals(Kind.QIP, model.kind());
    assertEquals("e2 0..1 int all|e1_1 0..1 int|x ..", columns(model));
    assertEquals("..4: -2 e2 3 e1_1 1 x", rows(model));
    assertEquals("..1: 1 e2|0..: 1 e1_1", rows(model, model.universalRows()));
  }

  @Test
  void thePrefixOfUniversalRowsMeansNothingInAPlainFile() {
    assertEquals(Kind.LP, read(HEAD + "U_1: x <= 1|end").kind());
  }

  @Test
  void rowsGetNamesOfTheirOwn() {
    Model model = warned(HEAD + "x <= 1|c1: x <= 2|c1: x <= 3|end", "more than one row");
    assertEquals("c1", model.rows().name(1));
    assertEquals(3, IntStream.range(0, 3).mapToObj(model.rows()::name).distinct().count());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "x <= 1; 'End' is missing",
        "x <= 10k|end; 'k' is on the right",
        "x/2 <= 1|end; 'x/2' is read as one name",
        "bounds|xx <= 1|end; 'xx' is in no row",
        "bounds|x <= -1|end; keeps its lower bound of 0"
      })
  void warnsOfWhatMayNotBeMeant(String text, String remark) {
    assertEquals(Kind.LP, warned(HEAD + text, remark).kind());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '"',
      value = {
        "c: x + y <= 7;! 4:14! lp_solve",
        "1,5 x <= 7! 4:1! '1,5' is ambiguous",
        "x <= 1'000! 4:6! thousands separator",
        "x <= 1 000! 4:8! found '000'",
        "x y <= 7! 4:3! found 'y'",
        "2 (x + y) <= 7! 4:3! parenthesis",
        "x <= nan! 4:6! not a number",
        "1e20 x <= 1! 4:6! too large",
        "1/0 x <= 1! 4:3! cannot divide",
        "1 <= x >= 0! 4:8! two-sided",
        "x * y <= 2! 4:3! quadratic",
        "[ x * y ] <= 2! 4:1! quadratic",
        "x +! 4:1! cut off",
        "x + y = 1 -> x <= 1! 4:11! condition",
        "SOS|s1: S1:: x:1 y:2! 5:1! SOS",
        "General Constraints|g: x = MAX ( y )! 5:1! General Constraints",
        "max|x! 4:1! one objective",
        "bounds|2 x <= 1! 5:3! one variable alone",
        "bin|x, y! 5:1! stray comma",
        "end|x <= 1! 5:1! after End",
        "all|x|end! 6:1! ORDER is missing",
        "all|x|order|x! 2:1! 'y' is missing from ORDER",
        "order|x y x! 5:5! twice",
        "exists|x|all|x! 7:1! both"
      })
  void refusesWithPlaceAndCause(String text, String place, String cause) {
    assertRefused(HEAD + text, place, cause);
  }

  @Test
  void aMisspeltSenseIsNoTitle() {
    assertRefused("Maximze|x|Subject To|x <= 1|End", "1:1", "'Maximze'");
  }
}
