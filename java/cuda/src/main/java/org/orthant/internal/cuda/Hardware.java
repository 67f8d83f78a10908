package org.orthant.internal.cuda;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT;
import static jcuda.driver.JCudaDriver.cuDeviceGet;
import static jcuda.driver.JCudaDriver.cuDeviceGetAttribute;
import static jcuda.driver.JCudaDriver.cuDeviceGetName;
import static jcuda.driver.JCudaDriver.cuDeviceTotalMem;

import java.nio.charset.StandardCharsets;
import jcuda.driver.CUdevice;

/**
 * What the driver tells of a device without opening it.
 *
 * @param capability the compute capability, as 80 for 8.0
 * @param hasWatchdog whether the driver ends long launches, as it does if the GPU drives a display
 */
record Hardware(
    int number,
    CUdevice device,
    String name,
    int capability,
    long memoryBytes,
    int multiprocessors,
    boolean hasWatchdog) {

  static Hardware of(int number) {
    CUdevice device = new CUdevice();
    byte[] name = new byte[256];
    long[] bytes = {0};
    Driver.check("finding the device", cuDeviceGet(device, number));
    Driver.check("asking for the name", cuDeviceGetName(name, name.length, device));
    Driver.check("asking for the memory", cuDeviceTotalMem(bytes, device));
    return new Hardware(
        number,
        device,
        new String(name, StandardCharsets.US_ASCII).split("\0", 2)[0],
        10 * attribute(device, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(device, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
        bytes[0],
        attribute(device, CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT),
        attribute(device, CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT) != 0);
  }

  String description() {
    return "%s (device %s, compute capability %s.%s, %s MiB)"
        .formatted(name, number, capability / 10, capability % 10, memoryBytes >> 20);
  }

  private static int attribute(CUdevice device, int attribute) {
    int[] value = {0};
    Driver.check("asking for an attribute", cuDeviceGetAttribute(value, attribute, device));
    return value[0];
  }
}
