package org.orthant.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.model.Expression;
import org.orthant.model.ModelBuilder;
import org.orthant.model.Variable;
import org.orthant.number.Rational;

/** Random rows, spelt in every way that the LP format allows, mean what a builder makes of them. */
class LpSpellingsTest {
  private static final List<String> NAMES = List.of("x", "y2", "ex", "bin", "z(1,2)");
  private static final List<String> NUMBERS =
      List.of("0", "3", "0.5", ".25", "7.", "2e1", "2E+1", "15e-1", "1.5e0", "2/3", "1e1/4");

  private record Sum(String text, Expression value) {}

  private final Random random = new Random(1);
  private final List<Variable> variables = new ArrayList<>();

  @Test
  void aFileMeansWhatItsArithmeticSays() {
    for (int round = 0; round < 1500; round++) {
      ModelBuilder builder = new ModelBuilder("f");
      variables.clear();
      NAMES.forEach(name -> variables.add(builder.variable(name, 0, Double.POSITIVE_INFINITY)));
      Sum objective = sum(true, "|");
      builder.maximize(objective.value);
      StringBuilder text = new StringBuilder("max 0 " + String.join(" + 0 ", NAMES));
      text.append(" + ").append(objective.text).append("|st|");
      for (int i = 0; i < 3; i++) {
        text.append("r" + i + ":" + blank() + row(builder, "r" + i) + "|");
      }
      String file = text + "end";
      assertEquals(Fingerprint.of(builder.build()), Fingerprint.of(Texts.read(file)), file);
    }
  }

  private String row(ModelBuilder builder, String name) {
    Sum terms = sum(true, "|");
    String low = sign() + pick(NUMBERS);
    String high = sign() + pick(NUMBERS);
    Rational lower = Rational.parse(low);
    Rational upper = Rational.parse(high);
    String atMost = blank() + pick(List.of("<=", "<", "=<")) + blank();
    String atLeast = blank() + pick(List.of(">=", ">", "=>")) + blank();
    switch (random.nextInt(5)) {
      case 0 -> {
        builder.require(name, terms.value.between(lower, upper));
        return low + atMost + terms.text + atMost + high;
      }
      case 1 -> {
        builder.require(name, terms.value.between(lower, upper));
        return high + atLeast + terms.text + atLeast + low;
      }
      case 2 -> {
        builder.require(name, terms.value.atLeast(lower));
        return low + atMost + terms.text;
      }
      default -> {
        Sum right = sum(random.nextBoolean(), " ");
        builder.require(name, terms.value.atMost(right.value));
        return terms.text + atMost + right.text;
      }
    }
  }

  /** Returns a sum whose first term has a variable, or else whose terms all have none. */
  private Sum sum(boolean withVariables, String lineEnd) {
    StringBuilder text = new StringBuilder();
    Expression value = Expression.of(0);
    for (int k = 0, count = 1 + random.nextInt(4); k < count; k++) {
      boolean negative = random.nextBoolean();
      Sum term = term(withVariables && (k == 0 || random.nextInt(4) > 0));
      text.append(k > 0 && random.nextInt(4) == 0 ? lineEnd : blank());
      text.append(negative ? "-" : k == 0 ? "" : "+").append(blank()).append(term.text);
      value = negative ? value.minus(term.value) : value.plus(term.value);
    }
    return new Sum(text.toString(), value);
  }

  private Sum term(boolean withVariable) {
    String number = pick(NUMBERS);
    Variable variable = pick(variables);
    if (!withVariable) {
      return new Sum(number, Expression.of(Rational.parse(number)));
    }
    return random.nextInt(4) == 0
        ? new Sum(variable.name(), variable)
        : new Sum(
            number + pick(List.of("", " ", "*", " * ")) + variable.name(),
            variable.times(Rational.parse(number)));
  }

  private String sign() {
    return pick(List.of("", "-", "+"));
  }

  private String blank() {
    return pick(List.of("", " "));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
