package io.relattice.internal.files;

import io.relattice.internal.log.Failures;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The commands in Kaldi's pipe specifiers. One that fails, fails the read or write. */
public final class Shell {
  private static final int KILLED_BY_CLOSED_PIPE = 128 + 13;

  private Shell() {}

  /** The standard output of a command. */
  public static InputStream readFrom(String command) {
    Process process =
        start(builder(command).redirectInput(ProcessBuilder.Redirect.INHERIT), command);
    return new FilterInputStream(process.getInputStream()) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        int count = in.read(target, offset, length);
        if (count < 0) {
          awaitSuccess(process, command, true);
        }
        return count;
      }

      @Override
      public void close() throws IOException {
        in.close();
        process.destroy();
      }
    };
  }

  /** The standard input of a command. Closing it waits for the command. */
  public static OutputStream writeTo(String command) {
    Process process =
        start(builder(command).redirectOutput(ProcessBuilder.Redirect.INHERIT), command);
    return new FilterOutputStream(process.getOutputStream()) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          out.write(bytes, offset, length);
        } catch (IOException e) {
          throw stoppedReading(e);
        }
      }

      @Override
      public void close() throws IOException {
        try {
          out.close();
        } catch (IOException e) {
          throw stoppedReading(e);
        }
        awaitSuccess(process, command, false);
      }

      private IOException stoppedReading(IOException cause) throws IOException {
        awaitSuccess(process, command, false);
        return new IOException("the command stopped reading before the end", cause);
      }
    };
  }

  private static ProcessBuilder builder(String command) {
    // Without pipefail, "gunzip -c missing.gz | cat" would pass for an empty archive.
    List<String> shell =
        Files.isExecutable(Path.of("/bin/bash"))
            ? List.of("/bin/bash", "-o", "pipefail", "-c", command)
            : List.of("sh", "-c", command);
    return new ProcessBuilder(shell).redirectError(ProcessBuilder.Redirect.INHERIT);
  }

  private static Process start(ProcessBuilder builder, String command) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw Failures.reading("cannot run " + Failures.quote(command), e);
    }
  }

  private static void awaitSuccess(Process process, String command, boolean reading)
      throws IOException {
    try {
      int status = process.waitFor();
      // In "gunzip -c x | head |", head ends gunzip on purpose.
      if (status != 0 && !(reading && status == KILLED_BY_CLOSED_PIPE)) {
        throw new IOException(
            "the command " + Failures.quote(command.strip()) + " failed with status " + status);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }
}
