package io.relattice.internal.subtitles;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.relattice.internal.archive.FileFormats;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.RecordingReader;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.recording.Recording;
import io.relattice.lattice.Vocabulary;
import io.relattice.testing.LatticeFiles;
import io.relattice.testing.Mutations;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubtitleFormatTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        1
        00:00:01,000 --> 00:00:02,500
        Red kite,
        7

        2
        00:01:03,000 --> 00:01:04,000
        A&B <unk>
        """,
        """
        1\r
        00:00:01,000 --> 00:00:02,500 X1:4\r
        {\\an8}<i>Red</i>\r
        \r
        kite, 7\r
        2\r
        00:01:03,000 --> 00:01:04,000\r
        <font color="red">A&B</font> <unk>\
        """,
        """
        WEBVTT - title
        Kind: captions

        NOTE no words
        here

        STYLE
        ::cue { color: red }

        first cue
        00:01.000 --> 00:02.500 line:0
        Red<00:01.500><c.loud> kite,</c> 7

        01:03.000 --> 01:04.000
        A&amp;B &lt;unk&#62;
        """,
        "[00:01.000 --> 00:02.500]  Red kite, 7\n[00:01:03.000 --> 00:01:04.000]  A&B <unk>\n"
      })
  void everyWayOfWritingGivesTheSameWordsAndTimes(String text) {
    assertThat(show(text)).containsExactly(" 1.0-2.5 Red kite, 7", " 63.0-64.0 A&B <unk>");
    Mutations.assertHandled(text.getBytes(UTF_8), 300, LatticeFiles::parse);
  }

  @Test
  void speakersAreNoWordsAndPartACue() {
    assertThat(
            show(
                """
                WEBVTT

                00:01.000 --> 00:02.000
                <v Ann Lee>Hello.</v> <v.loud Bo>Hi,

                00:02.000 --> 00:03.000
                Ann.
                - Yes?

                00:03.000 --> 00:04.000
                [SPEAKER_01]: It is
                -5 [noise] today.
                """))
        .containsExactly(
            "Ann Lee 1.0-2.0 Hello.",
            "Bo 1.0-2.0 Hi,",
            "Bo 2.0-3.0 Ann.",
            "speaker 1 2.0-3.0 Yes?",
            "SPEAKER_01 3.0-4.0 It is -5 [noise] today.");
  }

  private static List<String> show(String text) {
    Vocabulary words = new Vocabulary();
    try (RecordingReader reader =
        FileFormats.open(ByteInput.of("a.srt", text.getBytes(UTF_8)), ReadOptions.of(words))) {
      List<Recording> recordings = reader.toList();
      assertThat(recordings).extracting(Recording::id).containsExactly("a");
      return recordings.get(0).segments().stream()
          .map(
              segment ->
                  segment.place().speaker()
                      + " "
                      + segment.place().start()
                      + "-"
                      + segment.place().end()
                      + " "
                      + String.join(" ", words.words(segment.firstWordIds())))
          .toList();
    }
  }
}
