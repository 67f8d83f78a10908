package org.orthant.internal.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.orthant.internal.format.ModelFiles;
import org.orthant.internal.format.json.JsonValue;
import org.orthant.internal.format.stored.Fingerprint;
import org.orthant.internal.format.text.TextSource;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.number.Rational;
import org.orthant.run.LimitException;
import org.orthant.run.Listener;
import org.orthant.run.Options;

/**
 * Certificates that no solver wrote, each of which is then altered in the ways that could fool it.
 */
class CheckerTest {
  private static final String LP = "Maximize 2 x + y\nSubject To\n a: x + y <= 6\n b: x <= 5\nEnd";
  private static final String LP_PROOF =
      "'status':'optimal','exact':true,'objective':11,'point':[5,1],'duals':[-1,-1]";

  /** The first move must cover the demand u, or else y does at three times the price. */
  private static final String QLP =
      "Minimize 2 x + 3 y - 2 u\nSubject To\n a: x + y - u >= 0\n"
          + "Bounds\n x >= 0\n y >= 0\n 0 <= u <= 1\nExists x y\nAll u\nOrder x u y\nEnd";

  private static final String QLP_DUALS =
      "'status':'optimal','objective':'2/3','scenarios':[[0],[1]],'weights':['1/3','2/3'],'duals':[0,2]";

  /** A model and a certificate without its envelope, with apostrophes for quotes. */
  private record Case(String text, String body) {
    Verdict verdict(Model about, Run run) {
      String json = "{'model':'" + Fingerprint.of(about) + "'," + body + "}";
      return Checker.check(
          model(), JsonValue.parse(json.replace('\'', '"')), Checker.DEFAULT_TOLERANCE, run);
    }

    Verdict verdict() {
      try (Run run = Run.start(Options.defaults())) {
        return verdict(model(), run);
      }
    }

    Model model() {
      return ModelFiles.read(TextSource.of("model.lp", text), Listener.SILENT);
    }

    Case leaves(String... unproved) {
      assertTrue(verdict().accepted(), verdict().toString());
      assertEquals(List.of(unproved), verdict().unproved());
      return this;
    }

    /** Changes the certificate or the model, whichever has the old text. */
    Case with(String old, String changed) {
      Case altered = new Case(text.replace(old, changed), body.replace(old, changed));
      assertNotEquals(this, altered);
      return altered;
    }

    Case rejects(String old, String changed, String reason) {
      String found = with(old, changed).verdict().rejection().orElse("accepted");
      assertTrue(found.contains(reason), found);
      return this;
    }
  }

  @Test
  void anOptimum() {
    new Case(LP, LP_PROOF)
        .leaves()
        .rejects("[5,1]", "[5,1.00000000001]", "row a is above its upper bound")
        .rejects("[5,1]", "[4,2]", "misses the claim")
        .rejects("[5,1]", "[5]", "expected 2 numbers")
        .rejects("[-1,-1]", "[-2,-1]", "dual bound misses")
        .rejects("[-1,-1]", "[0,-2]", "reduced cost of y")
        .rejects("[-1,-1]", "[1,1]", "reduced cost of x")
        .rejects("11,'point':[5,1]", "10,'point':[5,0]", "dual bound misses")
        .rejects("'optimal'", "'infeasible'", "contradiction")
        .rejects("[5,1]", "{'denominator':-1,'numerators':[-5,-1]}", "positive")
        .with(",'duals':[-1,-1]", "")
        .leaves("that nothing is better")
        .rejects(",'point':[5,1]", "", "no evidence");
  }

  @Test
  void theToleranceIsReported() {
    Case rounded = new Case(LP, LP_PROOF).with("true", "false").with("[5,1]", "[5,1.0000006]");
    assertEquals(Rational.parse("1e-7"), rounded.leaves().verdict().violation());
    rounded.rejects("1.0000006", "1.00006", "by 0.00006");
  }

  @Test
  void anotherModel() {
    Case proof = new Case(LP, LP_PROOF);
    try (Run run = Run.start(Options.defaults())) {
      Verdict verdict = proof.verdict(proof.with("<= 6", "<= 7").model(), run);
      assertTrue(verdict.rejection().orElseThrow().contains("another model"));
      assertFalse(proof.with("<= 6", "<= 7").verdict().accepted());
      run.stop();
      assertThrows(LimitException.class, () -> proof.verdict(proof.model(), run));
    }
  }

  @Test
  void rays() {
    new Case(
            "Maximize x\nSubject To\n x <= 3\n x >= 5\nEnd", "'status':'infeasible','duals':[-1,1]")
        .leaves()
        .rejects("[-1,1]", "[0,0]", "contradiction")
        .rejects("[-1,1]", "[-1,1.000000001]", "reduced cost")
        .rejects(">= 5", ">= 3", "contradiction");
    new Case(
            "Maximize x\nSubject To\n a: x - y <= 3\nEnd",
            "'status':'unbounded','point':[0,0],'ray':[1,1]")
        .leaves()
        .rejects("[1,1]", "[1,0.999999999]", "leaves row a")
        .rejects("[1,1]", "[0,1]", "does not improve")
        .rejects("End", "Bounds\n y <= 9\nEnd", "cannot move y")
        .rejects("[0,0]", "[4,0]", "row a");
  }

  @Test
  void pointsOfMixedIntegerAndBilinearModels() {
    new Case(
            "Minimize x + [ 2 x * y ] / 2\nSubject To\n c: b = 1 -> x >= 2\n"
                + "Bounds\n 3 <= y <= 4\nBinary b\nSemi-Continuous y\nEnd",
            "'status':'optimal','objective':8,'point':[2,3,1]")
        .leaves("that nothing is better")
        .rejects("[2,3,1]", "[2,3,0.9999999999]", "not a whole number")
        .rejects("[2,3,1]", "[1,3,1]", "row c")
        .rejects("[2,3,1]", "[4,1,1]", "y is below")
        .rejects("[2,3,1]", "[2,4,1]", "misses the claim")
        .rejects("[2,3,1]", "[2,0,1]", "beats the claimed")
        .rejects("[2,3,1]", "[2,3,1],'duals':[]", "prove nothing");
  }

  @Test
  void aTreeAndItsScenarios() {
    String last = ",{'depth':1,'universal':[1],'existential':['2/3']}";
    new Case(
            QLP,
            QLP_DUALS
                + ",'strategy':[{'depth':0,'existential':['1/3']},"
                + "{'depth':1,'universal':[0],'existential':[0]}"
                + last
                + "]")
        .leaves()
        .rejects(last, "", "no answer to the move [1]")
        .rejects(last, last + last, "answered already")
        .rejects("'existential':['2/3']", "'existential':[0.6]", "row a")
        .rejects("'existential':[0]", "'existential':[1]", "misses the claimed")
        .rejects("[[0],[1]]", "[[0],[2]]", "cannot take")
        .rejects("[[0],[1]]", "[[1],[1]]", "dual bound misses")
        .rejects("['1/3','2/3']", "[1,'2/3']", "add up to one")
        .rejects("['1/3','2/3']", "[-1,2]", "nonnegative")
        .rejects("Order x u y", "Order u x y", "expected 0 numbers")
        .rejects("Exists", "General y\nExists", "no finite tree");
  }

  @Test
  void anAffineStrategy() {
    new Case(QLP, QLP_DUALS + ",'affine':[['1/3',0,0],['1/3',1,'2/3']]")
        .leaves()
        .rejects("['1/3',1,'2/3']", "[1,1,0]", "x depends on the later u")
        .rejects("['1/3',1,'2/3']", "['1/3',0,0]", "off its bound")
        .rejects("['1/3',1,'2/3']", "['1/3',1,0.6]", "row a")
        .rejects("['1/3',1,'2/3']", "['1/3',1,1]", "misses the claimed");
  }

  @Test
  void aForfeitNeedsALegalMoveAndNoReply() {
    new Case(
            "Minimize y\nSubject To\n a: y - x >= 0\nUncertainty Subject To\n u + x <= 1\n u + v >= 1\n"
                + " v - u <= 0\nBinary x u v y\nExists x y\nAll u v\nOrder x u v y\nEnd",
            "'status':'forfeit','strategy':[{'depth':0,'existential':[1],'completion':[0,0,1]}]")
        .leaves()
        .rejects("'existential':[1]", "'existential':[0]", "no answer to the move [1, 0]")
        .rejects("[0,0,1]", "[0,0,0]", "row a")
        .rejects("'forfeit'", "'optimal','objective':1", "forces a forfeit")
        .rejects("v - u <= 0", "v - u <= 1", "no answer to the move [0, 1]");
  }

  @Test
  void aPivotPath() {
    new Case(
            LP,
            "'status':'shortest','objective':11,'start':{'basic':[2,3],'at_upper':[]},"
                + "'length':2,'paths':[[[0,3],[1,2]]]")
        .leaves("that no path is shorter")
        .rejects("[0,3],[1,2]", "[0,2],[1,3]", "after pivot 1, row b is above")
        .rejects("[0,3],[1,2]", "[1,3],[0,2]", "does not move towards a bound")
        .rejects("[0,3],[1,2]", "[0,3],[3,0]", "does not improve")
        .rejects("2,'paths':[[[0,3],[1,2]]]", "1,'paths':[[[0,3]]]", "y still improves")
        .rejects("'length':2", "'length':1", "claimed length")
        .rejects("[[0,3],[1,2]]", "[[0,3],[1,2]],[[0,3],[1,2]]", "listed twice")
        .rejects("[2,3]", "[0,3]", "at the start, row b")
        .rejects("[2,3]", "[1,2]", "dependent")
        .rejects(":11", ":12", "misses the claimed");
  }

  @Test
  void aDualPivotPath() {
    new Case(
            "min\n 2 x + 3 y\nst\n a: x + y >= 4\n b: y >= 1\nend\n",
            "'status':'shortest','objective':9,'simplex':'dual',"
                + "'start':{'basic':[2,3],'at_upper':[]},'length':2,'paths':[[[0,2],[1,3]]]")
        .leaves("that no path is shorter")
        .rejects("[0,2],[1,3]", "[1,2],[0,3]", "after pivot 1, x still improves")
        .rejects("[0,2],[1,3]", "[0,3],[1,2]", "x cannot move so as to repair row b")
        .rejects("[0,2],[1,3]", "[0,2],[1,0]", "x violates no bound")
        .rejects("[0,2],[1,3]", "[0,0],[1,3]", "x violates no bound")
        .rejects("2,'paths':[[[0,2],[1,3]]]", "1,'paths':[[[0,2]]]", "at the end, row b is below")
        .rejects("[2,3]", "[1,3]", "at the start, x still improves")
        .rejects("'dual'", "'primal'", "at the start, row a")
        .rejects("'dual'", "'both'", "primal or dual");
  }
}
