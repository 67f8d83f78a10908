package org.orthant.internal.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import jcuda.JCudaVersion;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.device.GpuException;
import org.orthant.internal.device.GpuProvider;

/**
 * Loads JCuda, and this package with it, so that we choose the file of its native library.
 *
 * <p>Left alone, JCuda unpacks the library under a fixed name in the temporary folder, and loads
 * whatever it finds there: a truncated copy, another user's file, or one that is still being
 * written. Before that it asks its class loader, though. This loader answers with a fresh copy in a
 * new folder that only this user can enter, and deletes the copy once it is loaded.
 *
 * <p>A host program's own use of JCuda, with its global switches, is then also apart from ours.
 */
final class JCudaLoader extends ClassLoader {
  private static final String PACKAGE = JCudaLoader.class.getPackageName();
  private static final String LIBRARY = "JCudaDriver-" + JCudaVersion.get() + "-linux-x86_64";

  private @Nullable Path copy;

  JCudaLoader() {
    super("jcuda", JCudaLoader.class.getClassLoader());
  }

  /** Loads the native library, and returns the provider that uses it. */
  GpuProvider start() {
    String name = System.mapLibraryName(LIBRARY);
    try (InputStream library = getParent().getResourceAsStream("lib/" + name)) {
      if (library == null) {
        throw new GpuException(name + " is not on the class path");
      }
      Path folder = Files.createTempDirectory("orthant-").toAbsolutePath();
      Path file = folder.resolve(name);
      try {
        Files.copy(library, file);
        copy = file;
        return loadClass(PACKAGE + ".CudaDevices")
            .asSubclass(GpuProvider.class)
            .getConstructor(Path.class)
            .newInstance(file);
      } finally {
        Files.deleteIfExists(file);
        Files.delete(folder);
      }
    } catch (IOException | ReflectiveOperationException e) {
      throw new GpuException(
          "JCuda's library does not load from %s (%s); java.io.tmpdir must name a folder where"
                  .formatted(
                      System.getProperty("java.io.tmpdir"), e.getCause() != null ? e.getCause() : e)
              + " programs may be written and run");
    }
  }

  @Override
  protected @Nullable String findLibrary(String name) {
    return name.equals(LIBRARY) && copy != null ? copy.toString() : null;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("jcuda.") && !name.startsWith(PACKAGE + ".")) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
