package io.relattice.internal.json;

import io.relattice.internal.json.JsonLayout.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One hypothesis for one stretch of a recording, where its file has it. Equal only to itself. */
final class Passage {
  final RecordFields fields;
  final @Nullable Object part;
  final @Nullable Object hypothesis;

  /** Its listed words, which in some layouts are all the text it has. */
  final List<?> words;

  /** With spaces for tags. */
  final String text;

  Passage(RecordFields fields, @Nullable Object part, @Nullable Object hypothesis, List<?> words) {
    this.fields = fields;
    this.part = part;
    this.hypothesis = hypothesis;
    this.words = words;
    text =
        Spelling.withoutTags(
            fields.layout.has(Field.TEXT)
                ? fields.text(hypothesis)
                : Spelling.ofListed(words, fields.layout));
  }
}
