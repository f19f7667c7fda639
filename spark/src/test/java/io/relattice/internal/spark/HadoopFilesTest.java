package io.relattice.internal.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relattice.internal.files.OutputFile;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopFilesTest {
  private final HadoopFiles files = new HadoopFiles(new Configuration());
  @TempDir Path directory;

  @Test
  void aDecodeDirectoryIsListedByJobAndMustBeWhole() throws IOException {
    Path decode = Files.createDirectory(directory.resolve("decode [a b]%20"));
    for (String name : List.of("lat.10.gz", "lat.2.gz", "lat.1.gz", "wer_10")) {
      Files.writeString(decode.resolve(name), "x");
    }
    List<Shard> shards = files.latticeFiles(List.of(decode.toString()), Log.SILENT);
    assertThat(Shard.names(shards))
        .map(name -> name.substring(name.lastIndexOf('/') + 1))
        .containsExactly("lat.1.gz", "lat.2.gz", "lat.10.gz");
    try (ByteInput input = files.open(shards.get(0).name(), UTF_8)) {
      assertThat(input.readByte()).isEqualTo('x');
    }

    Files.writeString(decode.resolve("lat.2.gz"), "");
    assertThatThrownBy(() -> files.latticeFiles(List.of(decode.toString()), Log.SILENT))
        .hasMessageContaining("lat.2.gz: the file is truncated");
    Files.writeString(decode.resolve("num_jobs"), "10\n");
    assertThatThrownBy(() -> files.latticeFiles(List.of(decode.toString()), Log.SILENT))
        .hasMessageContaining("lat.3.gz is missing");
  }

  @Test
  void anOutputReplacesItsTargetOnlyWhenCommitted() throws IOException {
    Path target = Files.writeString(directory.resolve("model"), "old");
    try (OutputFile file = files.create("file:" + target, 1)) {
      file.output().print("abandoned").flush();
    }
    assertThat(target).hasContent("old");

    try (OutputFile file = files.create("file:" + target, 1)) {
      file.output().print("new");
      file.commit();
    }
    assertThat(target).hasContent("new");
    assertThat(directory.toFile().list()).containsExactly("model");
  }
}
