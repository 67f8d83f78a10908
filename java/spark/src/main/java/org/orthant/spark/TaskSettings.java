package org.orthant.spark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.orthant.internal.device.Kernels;
import org.orthant.internal.pipeline.Settings;
import org.orthant.internal.run.Run;
import org.orthant.run.Device;
import org.orthant.run.InputException;
import org.orthant.run.Listener;
import org.orthant.run.Options;
import org.slf4j.LoggerFactory;

/** Fits the driver's settings to the cores and GPUs of the running task. */
final class TaskSettings {
  /** Puts warnings, such as why a GPU is not used, into the executor's log. */
  private static final Listener LOG =
      new Listener() {
        @Override
        public void warning(String message) {
          LoggerFactory.getLogger(OrthantSpark.class).warn(message);
        }
      };

  private TaskSettings() {}

  /** A missing GPU is no model's fault, so it fails the task here. */
  static Settings of(Map<String, String> texts) {
    Settings sent = Settings.parse(texts);
    TaskContext task = TaskContext.get();
    Options options =
        onGpus(sent.run(), task.resourcesJMap())
            .withThreads(task.cpus())
            .withListener(LOG)
            .withCancellation(task::isInterrupted);
    try (Run run = Run.start(options)) {
      Kernels.open(run).close();
    }
    return new Settings(sent.label(), options);
  }

  /** A task that was given no GPU leaves the machine's GPUs to the tasks that were. */
  static Options onGpus(Options options, Map<String, ResourceInformation> resources) {
    ResourceInformation gpus = resources.get("gpu");
    if (gpus == null || gpus.addresses().length == 0) {
      return options.device() == Device.AUTO ? options.withDevice(Device.CPU) : options;
    }
    try {
      return options.withGpus(Arrays.stream(gpus.addresses()).map(Integer::valueOf).toList());
    } catch (NumberFormatException e) {
      throw new InputException(
          "the GPU discovery script must give CUDA's device numbers, not "
              + List.of(gpus.addresses()),
          e);
    }
  }
}
