package io.relattice.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.StringJoiner;
import org.apache.commons.io.FileUtils;

/** Runs the common commands on tiny inputs, so that the launcher can archive their classes. */
public final class WarmUp {
  private static final String WHISPER =
      """
      {"segments": [{"start": 0, "end": 1, "text": " Kowalchik.", "speaker": "A",
        "words": [{"word": "Kowalchik.", "start": 0, "end": 1, "score": 0.5}]},
       {"start": 1, "end": 3, "text": " It is.", "speaker": "B",
        "words": [{"word": "It", "start": 1, "end": 2}, {"word": "is.", "start": 2, "end": 3}]}]}
      """;

  private WarmUp() {}

  public static void main(String[] arguments) throws IOException {
    Path directory = Files.createTempDirectory("relattice");
    try {
      String words = write(directory, "words.txt", "<eps> 0\na 1\nb 2\n");
      String text = write(directory, "lat.txt", lattice());
      String refs = write(directory, "text", "u a\n");
      String arpa =
          write(
              directory,
              "lm.arpa",
              "\\data\\\nngram 1=4\n\n\\1-grams:\n-99 <s>\n-1 </s>\n-1 a\n-1 b\n\n\\end\\\n");
      String lattices = directory.resolve("decode") + "/";
      String model = directory.resolve("lm.rlm").toString();
      run("filter", text, "-o", lattices);
      run("filter", "--beam", "4", lattices, "-o", "ark,t:-");
      run("compile", arpa, "-o", model);
      run(
          "rescore",
          "--words",
          words,
          "--old-lm",
          arpa,
          "--model",
          model,
          lattices,
          "-o",
          directory.resolve("rescored").toString());
      run(
          "decode",
          "--words",
          words,
          "--acoustic-scale",
          "0.1",
          "--old-lm",
          model,
          "--model",
          model,
          lattices);
      run("decode", "--words", words, "--mbr", lattices);
      run("decode", "--words", words, lattices);
      run("nbest", "-n", "2", lattices);
      run("oracle", "--words", words, "--refs", refs, lattices);
      run("wer", refs, refs);
      String rules = write(directory, "rules.txt", "a => b\n");
      String list = "{\"id\": \"u\", \"nbest\": [{\"text\": \"A b.\", \"score\": -1.5}]}\n";
      run("decode", "--model", rules, write(directory, "lists.jsonl", list));
      String names = write(directory, "names.txt", "Grafana\nMaria Kowalczyk\n");
      String speech = "We use Grafanna, and it works. ".repeat(30);
      Path heard = Files.createDirectory(directory.resolve("heard"));
      write(heard, "one.txt", speech);
      write(heard, "two.json", WHISPER);
      write(heard, "three.srt", "1\n00:00:00,000 --> 00:00:01,000\n" + speech + "\n");
      run("decode", "--names", names, heard.toString());
      Path frames = Files.createDirectory(directory.resolve("frames"));
      Files.write(frames.resolve("u.npy"), matrix());
      String tokens = write(directory, "tokens.txt", "<blank>\n|\na\n");
      run("decode", "--tokens", tokens, "--model", model, "--names", names, frames.toString());
      run("decode", heard.toString(), "--with", heard.toString());
      run("decode", "--names", names, heard.toString(), "-o", directory.resolve("mended") + "/");
    } finally {
      FileUtils.deleteQuietly(directory.toFile());
    }
  }

  /** Not in topological order, and with an alignment too long and random to be inflated at once. */
  private static String lattice() {
    StringJoiner frames = new StringJoiner("_");
    new Random(0)
        .ints(20_000, 1, Integer.MAX_VALUE)
        .forEach(id -> frames.add(Integer.toString(id)));
    return "u\n0 2 1 1,2,1_1\n0 2 2 2,2,1_1\n2 1 1 0,0," + frames + "\n1 0,0,\n\n";
  }

  /** Six frames of three logits, all 0, in half precision. */
  private static byte[] matrix() {
    String header = "{'descr': '<f2', 'fortran_order': False, 'shape': (6, 3), }";
    return ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + "\0".repeat(36))
        .getBytes(ISO_8859_1);
  }

  private static String write(Path directory, String name, String content) throws IOException {
    return Files.writeString(directory.resolve(name), content).toString();
  }

  private static void run(String... arguments) {
    Main.run(
        arguments,
        InputStream.nullInputStream(),
        OutputStream.nullOutputStream(),
        OutputStream.nullOutputStream());
  }
}
