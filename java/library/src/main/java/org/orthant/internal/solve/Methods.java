package org.orthant.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.orthant.internal.bilinear.BilinearSolver;
import org.orthant.internal.elimination.EliminationSolver;
import org.orthant.internal.exact.ExactSolver;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.qip.QipSolver;
import org.orthant.internal.qlp.Planner;
import org.orthant.internal.qlp.QlpSolver;
import org.orthant.internal.qlp.robust.Admission;
import org.orthant.internal.qlp.robust.RobustSolver;
import org.orthant.internal.qlp.uncertainty.UnitBox;
import org.orthant.internal.run.Answer;
import org.orthant.internal.run.Run;
import org.orthant.model.Model;
import org.orthant.model.Status;
import org.orthant.run.Options;

/**
 * The table of solution methods. Each row has the name that a user gives to {@code --method}, a
 * line of help and the structures that it accepts; {@link #enter} holds its entry point. One name
 * may stand in several rows, as long as they accept different structures. The solvers trust this
 * table, and do not check the name again.
 */
public enum Methods {
  CLP("clp", "CLP's simplex method", Structure.LP),
  EXACT("exact", "the simplex method in rational arithmetic", Structure.LP),
  CBC("cbc", "Cbc's branch and cut", Structure.MILP),
  QLP_DEP("dep", "one LP that holds every scenario", Structure.QLP),
  QLP_NBD("nbd", "nested Benders decomposition", Structure.QLP),
  QLP_AB_NBD("ab-nbd", "nested Benders decomposition with alpha-beta pruning", Structure.QLP),
  RDDP("rddp", "robust dual dynamic programming, for many stages", Structure.QLP, Structure.ROBUST),
  CCG("ccg", "column-and-constraint generation, or bounds for many stages", Structure.ROBUST),
  ELIMINATION("elimination", "exact Fourier-Motzkin elimination", Structure.LP, Structure.QLP),
  QIP_SEARCH("search", "game-tree search with learning", Structure.QIP),
  QIP_AB_NBD("ab-nbd", "nested Benders decomposition with alpha-beta pruning", Structure.QIP),
  QIP_DEP("dep", "one MILP that holds every scenario", Structure.QIP),
  SYMBOLIC("symbolic", "elimination of one side on XADDs", Structure.MILP, Structure.BILINEAR);

  /**
   * What a solver needs to know of a model to accept it. Unlike a model's kind, it is not public.
   */
  public enum Structure {
    LP("an LP"),
    MILP("a MILP"),
    QLP("a QLP"),
    QIP("a QIP"),
    ROBUST("a game with a continuous uncertainty set or uncertain coefficients"),
    BILINEAR("a bilinear program");

    private final String phrase;

    Structure(String phrase) {
      this.phrase = phrase;
    }

    static Structure of(Model model) {
      if (model.isQuantified() && Admission.needs(model)) {
        return ROBUST;
      }
      return switch (model.kind()) {
        case LP -> LP;
        case MILP -> MILP;
        case QLP -> QLP;
        case QIP -> QIP;
        case BILINEAR -> BILINEAR;
      };
    }
  }

  private final String word;
  private final String help;

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
  private final List<Structure> accepted;

  Methods(String word, String help, Structure... accepted) {
    this.word = word;
    this.help = help;
    this.accepted = List.of(accepted);
  }

  private Answer enter(Model model, Run run) {
    return switch (this) {
      case CLP ->
          run.options().exact() ? ExactSolver.solve(model, run) : LpSolver.solve(model, run);
      case EXACT -> ExactSolver.solve(model, run);
      case CBC -> MilpSolver.solve(model, run);
      case QLP_DEP, QLP_NBD, QLP_AB_NBD -> QlpSolver.solve(model, run);
      case RDDP ->
          Structure.of(model) == Structure.QLP ? plan(model, run) : RobustSolver.plan(model, run);
      case CCG -> RobustSolver.solve(model, run);
      case ELIMINATION -> EliminationSolver.solve(model, run);
      case QIP_SEARCH, QIP_AB_NBD, QIP_DEP -> QipSolver.solve(model, run);
      case SYMBOLIC -> BilinearSolver.solve(model, run);
    };
  }

  private static Answer plan(Model model, Run run) {
    UnitBox.require(model.columns());
    return Planner.solve(model, run, QlpSolver::solve);
  }

  /** A QIP with continuous recourse is a robust game too, and that solver expands it far less. */
  private static Answer solveQip(Model model, Run run) {
    if (run.options().exact() || !Admission.suits(model)) {
      return QipSolver.solve(model, run);
    }
    if (run.options().start().isPresent() || run.options().cutoff().isPresent()) {
      run.warn("with continuous recourse, only method search is sure to use a start or a cutoff");
    }
    Answer answer = RobustSolver.plan(model, run);
    boolean undecided = answer.status() == Status.LIMIT && !run.stopped() && run.secondsLeft() > 0;
    if (undecided || answer.status() == Status.FORFEIT) {
      Answer searched = QipSolver.solve(model, run);
      return searched.status() == Status.LIMIT ? answer : searched;
    }
    return answer;
  }

  /** Returns whether the search for a model can be saved and resumed. */
  static boolean hasCheckpoints(Model model, Options options) {
    Structure structure = Structure.of(model);
    return structure == Structure.QLP
        || structure == Structure.ROBUST
        || (structure == Structure.QIP
            && options.method().equals("auto")
            && !options.exact()
            && Admission.suits(model));
  }

  /** The entry point of {@code auto}, which accepts every structure. */
  private static Answer enterAuto(Structure structure, Model model, Run run) {
    Options options = run.options();
    return switch (structure) {
      case LP -> (options.explanation() ? ELIMINATION : CLP).enter(model, run);
      case MILP -> CBC.enter(model, run);
      case QLP ->
          options.explanation() || options.exact()
              ? ELIMINATION.enter(model, run)
              : plan(model, run);
      case QIP -> solveQip(model, run);
      case ROBUST -> RobustSolver.plan(model, run);
      case BILINEAR -> BilinearSolver.solve(model, run);
    };
  }

  /**
   * Solves by the run's method, or refuses it with the names of those that accept the structure.
   */
  public static Answer solve(Structure structure, Model model, Run run) {
    List<String> words = new ArrayList<>();
    for (Methods method : values()) {
      if (method.accepted.contains(structure)) {
        if (method.word.equals(run.options().method())) {
          return method.enter(model, run);
        }
        words.add(method.word);
      }
    }
    run.method(structure.phrase, words.toArray(new String[0])); // Only auto gets past this.
    return enterAuto(structure, model, run);
  }

  /** Returns the table as {@code orthant solve --help} shows it. */
  public static String help() {
    StringBuilder text = new StringBuilder();
    for (Structure structure : Structure.values()) {
      text.append("%nMethods besides auto for %s:%n".formatted(structure.phrase));
      for (Methods method : values()) {
        if (method.accepted.contains(structure)) {
          text.append("  %-13s%s%n".formatted(method.word, method.help));
        }
      }
    }
    return text.toString();
  }
}
