package org.orthant.presets;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;

/**
 * Loads our native libraries on first use, from the classifier jar through JavaCPP's cache. The
 * command line ships them unpacked and names their folder in a property, which starts faster.
 */
public final class Natives {
  private static final String FOLDER_PROPERTY = "org.orthant.natives";
  private static final String NEEDS = "needs.txt";

  private static final Set<Library> loaded = EnumSet.noneOf(Library.class);

  /** What can be loaded, each apart from the others. */
  public enum Library {
    CLP("ClpShim"),
    CBC("CbcShim"),
    KERNELS("KernelShim");

    private final String bindings;

    Library(String bindings) {
      this.bindings = bindings;
    }
  }

  private Natives() {}

  /** Loads a library, or throws an {@link UnsatisfiedLinkError} that says how to get it. */
  public static synchronized void load(Library library) {
    if (loaded.contains(library)) {
      return;
    }
    try {
      // JDK 17 holds one lock while any library loads, and ours then call into JavaCPP. If that had
      // to open a jar, it could deadlock with a thread that is loading one of the JDK's libraries.
      Loader.loadProperties();
      Class.forName(Pointer.class.getName());
      String folder = System.getProperty(FOLDER_PROPERTY);
      if (folder != null) {
        System.load(new File(folder, "libjni" + library.bindings + ".so").getAbsolutePath());
      } else if (Loader.cacheResource(Natives.class, Loader.getPlatform() + "/") == null) {
        throw new IOException("they are not on the class path");
      }
      // The whole folder is unpacked by now, so the libraries find each other beside themselves.
      Class.forName(Natives.class.getPackageName() + "." + library.bindings);
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      UnsatisfiedLinkError error = new UnsatisfiedLinkError(advice(e));
      error.initCause(e);
      throw error;
    }
    loaded.add(library);
  }

  private static String advice(Throwable cause) {
    List<String> shortfalls = shortfalls(cause);
    if (!shortfalls.isEmpty()) {
      return "this system is too old for Orthant's native libraries. They need "
          + String.join(". They need ", shortfalls)
          + ". Those of a release need only glibc 2.28, and those that you build fit the machine"
          + " that builds them.";
    }
    return ("Orthant's native libraries for %1$s did not load (%2$s). Depend on"
            + " org.orthant:orthant-presets with the classifier %1$s; 'mvn install' in Orthant's"
            + " source folder builds that jar on any Linux. Models, files and certificate checks"
            + " work without them.")
        .formatted(Loader.getPlatform(), cause.getMessage());
  }

  private static List<String> shortfalls(Throwable failure) {
    StringBuilder paths = new StringBuilder();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      paths.append(cause.getMessage()).append('\n');
    }
    String folder = System.getProperty(FOLDER_PROPERTY);
    try (InputStream needs =
        folder != null
            ? Files.newInputStream(Path.of(folder, NEEDS))
            : Natives.class.getResourceAsStream(Loader.getPlatform() + "/" + NEEDS)) {
      paths.append(Files.readString(Path.of("/proc/self/maps")));
      return needs == null
          ? List.of()
          : OldSystem.shortfalls(new String(needs.readAllBytes(), UTF_8), paths.toString());
    } catch (IOException unknown) {
      return List.of();
    }
  }
}
