package org.orthant.internal.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.SelfTest;
import org.orthant.internal.device.Workload;
import org.orthant.internal.lp.Clp;
import org.orthant.internal.milp.MilpSolver;
import org.orthant.internal.pivot.rollout.RolloutWorkload;
import org.orthant.internal.run.Run;
import org.orthant.run.Options;

/** Says which native libraries load, and whether each GPU computes the same as the CPU. */
public record Diagnosis(
    List<Library> libraries, List<SelfTest.Report> gpus, Optional<String> whyNoGpu) {

  /** A native library's version, or why it does not load. */
  public record Library(String name, boolean found, String detail) {
    static Library probe(String name, Supplier<String> version) {
      try {
        return new Library(name, true, version.get());
      } catch (LinkageError e) {
        return new Library(name, false, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Loads every library and tests every GPU. */
  public static Diagnosis examine(Options options) {
    Library kernels = Library.probe("kernels", SelfTest::instructionSet);
    List<Library> libraries =
        List.of(
            Library.probe("clp", Clp::version),
            Library.probe("cbc", MilpSolver::cbcVersion),
            kernels);
    if (!kernels.found) {
      return new Diagnosis(libraries, List.of(), Optional.of("the kernel library is missing"));
    }
    try (Run run = Run.start(options)) {
      List<Workload> workloads = new ArrayList<>(Workload.basic());
      workloads.add(RolloutWorkload.of(run));
      return new Diagnosis(
          libraries, SelfTest.run(workloads, LabellingTrial::run, options), Optional.empty());
    } catch (GpuException e) {
      return new Diagnosis(libraries, List.of(), Optional.ofNullable(e.getMessage()));
    }
  }

  /** Having no GPU is no fault. */
  public boolean healthy() {
    return libraries.stream().allMatch(Library::found)
        && gpus.stream().allMatch(SelfTest.Report::passed);
  }
}
