package org.orthant.cli;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.orthant.cli.common.Interrupt;
import org.orthant.cli.common.Subcommand;
import org.orthant.internal.device.SelfTest;
import org.orthant.internal.doctor.Diagnosis;
import org.orthant.internal.format.json.Json;
import org.orthant.run.Options;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "doctor",
    description = {
      "Show the native libraries, vector instructions and GPUs found, and why not.",
      "Each GPU is tested and timed against the CPU. The exit code is 1 if a library is missing or a test"
          + " fails; having no GPU is no fault."
    },
    footer = "%nExample:%n  orthant doctor --json")
final class DoctorCommand extends Subcommand {
  @Option(names = "--json", description = "Print one JSON object on one line.")
  boolean json;

  @Override
  public Integer call() {
    Diagnosis findings =
        Diagnosis.examine(Options.defaults().withCancellation(Interrupt::requested));
    if (json) {
      out().println(Json.toText(toJson(findings)));
    } else {
      print(findings);
    }
    return findings.healthy() ? ANSWERED : FAULT;
  }

  private void print(Diagnosis findings) {
    line("java", Runtime.version() + " on " + platform());
    line("machine", "%s cores, %s MiB of heap".formatted(cores(), heapMib()));
    for (Diagnosis.Library library : findings.libraries()) {
      line(library.name(), (library.found() ? "" : "MISSING: ") + library.detail());
    }
    findings.whyNoGpu().ifPresent(why -> line("gpu", "none: " + why));
    for (SelfTest.Report gpu : findings.gpus()) {
      line("gpu", gpu.description());
      for (SelfTest.Trial trial : gpu.trials()) {
        line(
            "",
            "%-11s %s; %s a second: CPU %s, GPU %s"
                .formatted(
                    trial.name(),
                    trial.agrees() ? "same as the CPU" : "DIFFERS FROM THE CPU",
                    trial.unit(),
                    Math.round(trial.cpuSpeed()),
                    Math.round(trial.gpuSpeed())));
      }
      if (gpu.passed()) {
        line("report", summary(gpu));
      } else {
        line("", ("FAILED: use --device cpu, and please report this. " + gpu.failure()).strip());
      }
    }
  }

  /** Returns the one line that tells us what a GPU does. The last trial is the labelling job. */
  private static String summary(SelfTest.Report gpu) {
    double ratio = gpu.trials().get(gpu.trials().size() - 1).ratio();
    return String.format(
        Locale.ROOT,
        "%s labels %.2f times as fast as %d cores (%s)",
        gpu.description(),
        ratio,
        cores(),
        SelfTest.instructionSet());
  }

  private void line(String subject, String text) {
    out().printf("%-8s %s%n", subject, text);
  }

  private static Map<String, Object> toJson(Diagnosis findings) {
    Map<String, Object> libraries = Json.object();
    for (Diagnosis.Library library : findings.libraries()) {
      libraries.put(
          library.name(), Json.object("found", library.found(), "detail", library.detail()));
    }
    Map<String, Object> report = Json.object("healthy", findings.healthy());
    report.put("java", Runtime.version().toString());
    report.put("platform", platform());
    report.put("cores", cores());
    report.put("heap_mib", heapMib());
    report.put("libraries", libraries);
    report.put("gpus", findings.gpus().stream().map(DoctorCommand::toJson).toList());
    report.put("why_no_gpu", findings.whyNoGpu());
    return report;
  }

  private static Map<String, Object> toJson(SelfTest.Report gpu) {
    Map<String, Object> report = Json.object("name", gpu.description(), "passed", gpu.passed());
    report.put("failure", Optional.of(gpu.failure()).filter(text -> !text.isEmpty()));
    report.put("tests", gpu.trials().stream().map(DoctorCommand::toJson).toList());
    return report;
  }

  private static Map<String, Object> toJson(SelfTest.Trial trial) {
    Map<String, Object> test = Json.object("name", trial.name());
    test.put("agrees", trial.agrees());
    test.put("unit", trial.unit());
    test.put("cpu_per_second", trial.cpuSpeed());
    test.put("gpu_per_second", trial.gpuSpeed());
    test.put("ratio", trial.ratio());
    return test;
  }

  private static String platform() {
    return System.getProperty("os.name") + " " + System.getProperty("os.arch");
  }

  private static int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  private static long heapMib() {
    return Runtime.getRuntime().maxMemory() >> 20;
  }
}
