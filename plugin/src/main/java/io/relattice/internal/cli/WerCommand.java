package io.relattice.internal.cli;

import io.relattice.internal.io.ByteInput;
import io.relattice.internal.io.Json;
import io.relattice.internal.text.Transcripts;
import io.relattice.internal.wer.SpellingCheck;
import io.relattice.internal.wer.SystemScore;
import io.relattice.lattice.Vocabulary;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "wer",
    description = "Count the word errors of transcripts.",
    footer = "  relattice wer data/dev/text hyp.txt")
final class WerCommand extends BaseCommand {
  @Parameters(index = "0", paramLabel = "REFS", description = "References: Kaldi's text, or trn.")
  private String refs = "";

  @Parameters(
      index = "1",
      paramLabel = "HYPS",
      description = "Hypotheses, in either form; - for standard input.")
  private String hyps = "";

  @Option(names = "--cer", description = "Count characters, without the spaces between words.")
  private boolean characters;

  @Option(names = "--fold", description = ReferenceOptions.FOLD)
  private boolean fold;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  String run() {
    Vocabulary words = new Vocabulary();
    Vocabulary letters = new Vocabulary();
    Transcripts references = read(refs, words);
    Transcripts hypotheses = read(hyps, words);
    SystemScore score =
        characters
            ? new SystemScore(references.spelledOut(letters), hypotheses.spelledOut(letters))
            : new SystemScore(references, hypotheses);
    score.report(console());
    SpellingCheck.againstHypotheses(references, hypotheses, fold, console());
    Map<String, Object> facts = ErrorFacts.of(score.total());
    facts.put("unit", characters ? "character" : "word");
    facts.put("missing_hypotheses", score.missingCount());
    write(
        "-",
        output ->
            output.print(
                json
                    ? Json.of(facts) + "\n"
                    : ErrorFacts.lines(characters ? "CER" : "WER", score.total())));
    return "";
  }

  private Transcripts read(String argument, Vocabulary words) {
    try (ByteInput input = open(argument)) {
      return Transcripts.read(input, words, fold);
    }
  }
}
