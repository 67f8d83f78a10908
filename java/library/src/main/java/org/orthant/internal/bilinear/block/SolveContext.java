package org.orthant.internal.bilinear.block;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.bilinear.form.BilinearTuning;
import org.orthant.internal.bilinear.form.Component;
import org.orthant.internal.bilinear.form.FeasibleSet;
import org.orthant.internal.bilinear.form.Program;
import org.orthant.internal.bilinear.form.SearchBounds;
import org.orthant.internal.bilinear.form.VariableBlock;
import org.orthant.internal.bilinear.form.Vector;
import org.orthant.internal.polyhedra.Generator;
import org.orthant.internal.polyhedra.WorkMeter;
import org.orthant.internal.run.Run;
import org.orthant.run.InputException;

/** What the parts of one solve share: its settings, its meter, and work that is not done twice. */
public final class SolveContext {

  private final Run run;
  private final WorkMeter meter;
  private final List<String> names;
  private final boolean symbolic;
  private final boolean exactOnly;
  private boolean usedFloatingPoint;
  private boolean walksOnly;
  private final Map<VariableBlock, Optional<MixedRegion>> regions = new HashMap<>();
  private final Map<Component, FeasibleSet> tables = new HashMap<>();

  /** Finished searches, by their objective and what it sees of their blocks. */
  public final Map<List<Object>, SearchBounds> solved = new HashMap<>();

  public SolveContext(Program program, Run run, boolean exactOnly) {
    this.run = run;
    this.meter = WorkMeter.of(run);
    this.names = new ArrayList<>(program.names());
    this.symbolic = run.options().method().equals("symbolic");
    this.exactOnly = exactOnly;
  }

  public Run run() {
    return run;
  }

  public WorkMeter meter() {
    return meter;
  }

  public boolean isSymbolic() {
    return symbolic;
  }

  /** Returns whether a proof may rest on floating point. Solutions are always exact. */
  public boolean mayUseFloatingPoint() {
    return !exactOnly;
  }

  /** Leaves the proof to walks over vertices, for a caller that has bounds on boxes of its own. */
  public void keepToWalks() {
    walksOnly = true;
  }

  public boolean walksOnly() {
    return walksOnly;
  }

  public void noteFloatingPoint() {
    usedFloatingPoint = true;
  }

  public boolean usedFloatingPoint() {
    return usedFloatingPoint;
  }

  public String name(int variable) {
    return names.get(variable);
  }

  public int freshVariable() {
    names.add("#" + names.size());
    return names.size() - 1;
  }

  InputException needsBounds(int integer) {
    return new InputException(
        "the integer " + name(integer) + " has no finite range; give it bounds");
  }

  /** Returns a block's region, or null if it is empty. */
  public @Nullable MixedRegion region(VariableBlock block) {
    return regions
        .computeIfAbsent(block, unused -> Optional.ofNullable(MixedRegion.of(block, this)))
        .orElse(null);
  }

  /** Returns a region's {@link GeneratorTable} under an objective, by symbolic elimination. */
  public FeasibleSet eliminated(MixedRegion region, Polynomial objective) {
    VariableBlock block = region.description();
    Polynomial terms = block.termsOf(objective);
    return tables.computeIfAbsent(
        new Component(List.of(block), terms),
        unused ->
            new GeneratorTable(
                block, terms, SymbolicElimination.leaves(region, terms, this), this));
  }

  /**
   * Returns a region's {@link GeneratorTable} under an objective if it has few generators, or else
   * the region.
   */
  public FeasibleSet listedIfSmall(MixedRegion region, Polynomial objective) {
    VariableBlock block = region.description();
    if (region.variables().length > BilinearTuning.MOST_LISTED_VARIABLES
        || region.unboundedInteger() >= 0) {
      return region;
    }
    Polynomial terms = block.termsOf(objective);
    return tables.computeIfAbsent(
        new Component(List.of(block), terms),
        unused -> {
          int most =
              block.indicators().isEmpty()
                  ? BilinearTuning.MOST_LISTED
                  : BilinearTuning.MOST_LISTED_WITH_INDICATORS;
          List<Vector> vectors = new ArrayList<>();
          Supplier<@Nullable Generator> generators = region.generators();
          for (Generator next = generators.get(); next != null; next = generators.get()) {
            if (vectors.size() == most) {
              return region;
            }
            vectors.add(Vector.copyOf(next, region.variables().length));
          }
          return new GeneratorTable(block, terms, vectors, this);
        });
  }
}
