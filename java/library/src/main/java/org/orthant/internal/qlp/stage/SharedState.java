package org.orthant.internal.qlp.stage;

import org.orthant.internal.device.ScenarioKernels;
import org.orthant.internal.qlp.form.Equivalent;
import org.orthant.internal.qlp.form.StagedProgram;
import org.orthant.internal.run.Run;

/** What all threads of one solve share. */
public record SharedState(
    StagedProgram game, Equivalent equivalent, ScenarioKernels kernels, Run run) {
  public SharedState(StagedProgram game, ScenarioKernels kernels, Run run) {
    this(game, new Equivalent(game, kernels), kernels, run);
  }
}
