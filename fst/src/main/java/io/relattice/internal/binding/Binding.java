package io.relattice.internal.binding;

import static java.util.Objects.requireNonNull;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import io.relattice.error.RelatticeException;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Loads the native library on first use, and turns its status codes into exceptions. */
public final class Binding {
  /** The system property that names a library to use in place of the one in the jar. */
  public static final String LIBRARY_PROPERTY = "relattice.openfst.library";

  private static final String RESOURCE = "/io/relattice/internal/binding/librelattice_openfst.so";

  private record Attempt(@Nullable NativeLibrary library, String remedy) {}

  private static final Attempt ATTEMPT = load();

  private Binding() {}

  public static boolean isAvailable() {
    return ATTEMPT.library != null;
  }

  /** Fails, and says what to install, unless the binding can do what {@code purpose} names. */
  public static void require(String purpose) {
    if (!isAvailable()) {
      throw new RelatticeException(purpose + " needs the OpenFst binding, " + ATTEMPT.remedy);
    }
  }

  static NativeLibrary library() {
    require("this operation");
    return requireNonNull(ATTEMPT.library);
  }

  /** Throws "{@code what}: the cause" unless the status is OK. */
  static void check(int status, String what, Budget budget, String remedy) {
    if (status == NativeLibrary.OK) {
      return;
    }
    throw new RelatticeException(
        what
            + ": "
            + switch (status) {
              case NativeLibrary.OUT_OF_MEMORY ->
                  "OpenFst needed more than " + budget.megabytes() + " MB" + remedy;
              case NativeLibrary.OUT_OF_TIME ->
                  "OpenFst needed more than " + budget.seconds() + " s" + remedy;
              case NativeLibrary.CRASHED -> "OpenFst crashed" + remedy;
              // It may quote the file.
              default ->
                  library()
                      .lastError()
                      .replaceFirst("^GenericRegister::GetEntry: ", "the type is not installed: ")
                      .replaceAll("\\p{Cc}", "?");
            });
  }

  /** For the calls that run in this process, without a budget. */
  static void check(int status, String what) {
    if (status != NativeLibrary.OK) {
      throw new RelatticeException(
          what
              + ": "
              + (status == NativeLibrary.OUT_OF_MEMORY
                  ? "OpenFst ran out of memory"
                  : library().lastError()));
    }
  }

  private static Attempt load() {
    String file = System.getProperty(LIBRARY_PROPERTY);
    if (file == null && Binding.class.getResource(RESOURCE) == null) {
      return new Attempt(
          null,
          "which this build lacks; install g++ and libfst-dev, then run mvn package -DskipTests");
    }
    FunctionMapper names =
        (library, method) ->
            "rl_" + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
    try {
      return new Attempt(
          Native.load(
              file == null ? RESOURCE : file,
              NativeLibrary.class,
              Map.of(Library.OPTION_FUNCTION_MAPPER, names)),
          "");
    } catch (LinkageError e) {
      String cause =
          String.valueOf(e.getMessage()).lines().limit(2).collect(Collectors.joining(" "));
      return new Attempt(
          null,
          "which does not load; install libfst-dev, or build Relattice on this machine\n" + cause);
    }
  }
}
