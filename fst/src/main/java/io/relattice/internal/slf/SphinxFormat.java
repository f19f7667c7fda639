package io.relattice.internal.slf;

import io.relattice.error.RelatticeException;
import io.relattice.internal.format.FileFormat;
import io.relattice.internal.format.Patterns;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.format.UtteranceIds;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.LineReader;
import io.relattice.internal.log.Failures;
import io.relattice.internal.recording.Recording;
import io.relattice.internal.slf.SlfGraph.Link;
import io.relattice.internal.slf.SlfGraph.Node;
import io.relattice.lattice.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The lattices of CMU Sphinx, one to a file. They are SLF's graph in another spelling: a word
 * starts at its node, and an edge has the acoustic score of the word that it leaves.
 */
public final class SphinxFormat implements FileFormat {
  private static final int SNIFFED_BYTES = 1 << 16;
  private static final String START =
      "(?:\\s*+#[^\\r\\n]*+)*+\\s*+Frames\\h++\\d++(?:\\s*+#[^\\r\\n]*+)*+\\s*+Nodes\\h";
  private static final float FRAMES_PER_SECOND = 100;

  @Override
  public String name() {
    return "sphinx";
  }

  @Override
  public Match recognize(ByteInput input) {
    return (input.peek(0) == '#' || input.peek(0) == 'F' || input.peek(0) <= ' ')
            && Patterns.of(START).matcher(input.headText(SNIFFED_BYTES)).lookingAt()
        ? Match.LATTICES
        : Match.NONE;
  }

  @Override
  public RecordingReader read(ByteInput input, ReadOptions options) {
    return new SphinxReader(input, options);
  }

  private static final class SphinxReader implements RecordingReader {
    private final ByteInput input;
    private final LineReader line;
    private final Vocabulary vocabulary;
    private final SlfWords words;
    private double base = 1.0001;
    private int count;

    SphinxReader(ByteInput input, ReadOptions options) {
      this.input = input;
      line = new LineReader(input);
      vocabulary = options.words();
      words = new SlfWords(options);
    }

    @Override
    public @Nullable Recording next() {
      if (!nextLine()) {
        return null;
      }
      String id = UtteranceIds.ofLoneLattice(input, "", ++count);
      input.setContext("utterance " + id);
      SlfGraph graph = new SlfGraph();
      Map<Integer, List<Node>> nodesByFrame = new HashMap<>();
      for (int left = numberAfter("Nodes"); left > 0; left--) {
        require(3, "a node, its word and its frames");
        Node node = graph.node(line.natural(0, "the number of a node"));
        int frame = line.natural(2, "a frame");
        node.defined = true;
        node.word = words.bareCode(line.field(1));
        node.time = frame / FRAMES_PER_SECOND;
        nodesByFrame.computeIfAbsent(frame, unused -> new ArrayList<>()).add(node);
      }
      Node start = defined(graph, numberAfter("Initial"));
      Node end = defined(graph, numberAfter("Final"));
      do {
        require(1, "Edges");
      } while (!line.field(0).equals("Edges"));
      // Sphinx 3 may give the frame at which a word ends, for every node that starts after it.
      boolean toFrames = line.line().contains("ENDFRAME");
      for (require(1, "End"); !line.field(0).equals("End"); require(1, "End")) {
        if (line.fieldCount() < 3) {
          throw line.error(
              "the file is truncated or corrupt: expected an edge, found "
                  + Failures.quote(line.line()));
        }
        Node source = defined(graph, line.natural(0, "the number of a node"));
        int to = line.natural(1, "the number of a node");
        double cost = 0 - line.number(2, "a score") * Math.log(base);
        for (Node target :
            toFrames ? nodesByFrame.getOrDefault(to + 1, List.of()) : List.of(defined(graph, to))) {
          graph.add(new Link(source, target, SlfWords.NONE, 0, cost));
        }
      }
      try {
        return Recording.of(
            id, graph.toLattice(vocabulary, List.of(start), List.of(end), true, new SlfHeader()));
      } catch (RelatticeException e) {
        throw line.error(String.valueOf(e.getMessage()));
      }
    }

    @Override
    public String description() {
      return "Sphinx lattices, acoustic scores as log-probabilities and no language model";
    }

    @Override
    public void close() {
      input.close();
    }

    private Node defined(SlfGraph graph, int number) {
      if (!graph.node(number).defined) {
        throw line.error("there is no node " + number);
      }
      return graph.node(number);
    }

    private int numberAfter(String name) {
      require(2, name + " and a number");
      if (!line.field(0).equals(name)) {
        throw line.expected(name, 0);
      }
      return line.natural(1, "a number");
    }

    private void require(int fields, String what) {
      if (!nextLine()) {
        throw line.error("the file is truncated: it ends before " + what);
      } else if (line.fieldCount() < fields) {
        throw line.error("expected " + what + ", found " + Failures.quote(line.line()));
      }
    }

    private boolean nextLine() {
      while (line.nextNonBlank()) {
        if (line.bytes()[line.start(0)] != '#') {
          return true;
        } else if (line.fieldCount() == 3 && line.field(1).equals("-logbase")) {
          base = line.number(2, "a base above 1");
          if (base <= 1) {
            throw line.expected("a base above 1", 2);
          }
        }
      }
      return false;
    }
  }
}
