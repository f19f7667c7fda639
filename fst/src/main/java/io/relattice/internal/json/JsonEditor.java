package io.relattice.internal.json;

import io.relattice.internal.format.ListLattices;
import io.relattice.internal.format.ReadOptions;
import io.relattice.internal.format.SourceEditor;
import io.relattice.internal.io.ByteInput;
import io.relattice.internal.json.EditedText.Stretch;
import io.relattice.internal.json.JsonLayout.Field;
import io.relattice.internal.log.Tally;
import io.relattice.internal.recording.WordEdit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Writes edited words into the text of a JSON file: where the reader found them, and into every
 * other copy that the layout knows of.
 */
final class JsonEditor {
  private final JsonSource source;
  private final EditedText text;
  private final Tally missed;
  private final Set<Object> written = Collections.newSetFromMap(new IdentityHashMap<>());

  private JsonEditor(JsonSource source, EditedText text, Tally missed) {
    this.source = source;
    this.text = text;
    this.missed = missed;
  }

  /** See {@link SourceEditor#edit}. */
  static String edit(String name, String content, ReadOptions options, List<List<WordEdit>> edits) {
    if (edits.stream().allMatch(List::isEmpty)) {
      return content;
    }
    JsonSource source = new JsonSource(content);
    ListLattices lists = new ListLattices(options);
    Tally missed = new Tally();
    try (JsonListReader reader =
        new JsonListReader(ByteInput.of(name, new byte[0]), options, source)) {
      for (int count = 0; count < edits.size(); ) {
        List<JsonListReader.Channel> channels = reader.nextChannels();
        if (channels.isEmpty()) {
          throw new IllegalArgumentException("edits for more recordings than " + name + " has");
        }
        EditedText text = new EditedText(lists);
        for (JsonListReader.Channel channel : channels) {
          text.add(channel, count < edits.size() ? edits.get(count++) : List.of());
        }
        new JsonEditor(source, text, missed).write();
        for (Stretch stretch : text.passages) {
          source.forgetUpTo(stretch.passage().fields.textValue(stretch.passage().hypothesis));
        }
      }
    }
    missed.warn(
        options.log(),
        "change",
        "left out of copies of the text in " + name + " that have other words there");
    return source.edited();
  }

  /** Two paths may lead to one copy, which then is written by the first that comes here. */
  private void write() {
    text.passages.forEach(this::writeText);
    text.passages.stream()
        .collect(
            Collectors.groupingBy(
                stretch -> stretch.passage().fields, LinkedHashMap::new, Collectors.toList()))
        .forEach(this::writeRecord);
    text.passages.forEach(this::writeCopies);
  }

  private void writeText(Stretch stretch) {
    Passage passage = stretch.passage();
    Object value = passage.fields.textValue(passage.hypothesis);
    String filling = text.fillings.get(passage);
    if (filling != null && value instanceof List<?> empty && empty.isEmpty()) {
      source.fill(empty, TextCopy.split(filling).stream().map(source::quoted).toList());
    } else if (!passage.fields.layout.has(Field.TEXT)) {
      writeOwn(stretch, "words", passage.words, true);
    } else if (value != null) {
      writeOwn(
          stretch,
          "text",
          value instanceof List<?> words ? words : List.of(value),
          value instanceof List && filling == null);
    }
  }

  private void writeCopies(Stretch stretch) {
    Passage passage = stretch.passage();
    JsonLayout layout = passage.fields.layout;
    boolean areStrings = passage.words.stream().anyMatch(String.class::isInstance);
    // Bare words beside a prediction may be the reference. Bare tokens have their times beside
    // them.
    if (!areStrings || layout.path(Field.TEXT).startsAt("text")) {
      writeOwn(
          stretch,
          layout.path(Field.WORDS).toString(),
          passage.words,
          !areStrings || !layout.listsTokens());
    }
    for (JsonPath path : layout.path(Field.COPIES).choices()) {
      for (Object holder : Arrays.asList(passage.hypothesis, passage.part)) {
        List<Object> values = path.all(holder, item -> true);
        if (areListed(values) || !path.startsAt("words")) {
          writeOwn(stretch, path.toString(), values, areListed(values));
        }
      }
    }
  }

  private void writeOwn(Stretch stretch, String name, List<?> values, boolean areListed) {
    List<TextChange> changes = text.changes(stretch.from(), stretch.to(), false);
    write(name, values, areListed, List.of(stretch), changes);
  }

  private void writeRecord(RecordFields fields, List<Stretch> passages) {
    JsonLayout layout = fields.layout;
    Object record = fields.record.value();
    List<JsonPath> paths = new ArrayList<>(layout.path(Field.FULL_TEXT).choices());
    paths.addAll(layout.path(Field.RECORD_COPIES).choices());
    if (!layout.isResponse() && layout.has(Field.PARTS) && isFullText(fields, passages)) {
      paths.add(layout.path(Field.TEXT));
    }
    Map<String, List<Stretch>> channels =
        passages.stream()
            .collect(
                Collectors.groupingBy(Stretch::channel, LinkedHashMap::new, Collectors.toList()));
    if (channels.size() == 1) {
      writeShared("words", WordTimes.wordsOfAll(fields), passages);
    }
    for (JsonPath path : paths) {
      List<Object> all = path.all(record, item -> true);
      Map<String, List<Object>> shares = new LinkedHashMap<>();
      for (String channel : channels.keySet()) {
        shares.put(
            channel,
            path.all(
                record, item -> List.of("", channel).contains(layout.label(Field.CHANNEL, item))));
      }
      if (channels.size() == 1) {
        writeShared(path.toString(), all, passages);
      } else if (shares.values().stream().mapToInt(List::size).sum() <= all.size()) {
        shares.forEach(
            (channel, own) ->
                writeShared(path.toString(), own, channels.getOrDefault(channel, List.of())));
      } else {
        writeShared(path.toString(), all, inOrderOfTime(fields));
      }
    }
  }

  /**
   * Under --fields, a text beside the parts is a copy only if it says the same, and is no
   * reference.
   */
  private static boolean isFullText(RecordFields fields, List<Stretch> passages) {
    Object record = fields.record.value();
    return !JsonLayouts.holdsOnlyReference(record)
        && fields.layout.find(Field.TEXT, record) instanceof String whole
        && Spelling.printed(whole)
            .equals(
                Spelling.printed(
                    passages.stream().map(Stretch::text).collect(Collectors.joining())));
  }

  /** A copy that names no channels has the words of all as they were spoken. */
  private List<Stretch> inOrderOfTime(RecordFields fields) {
    return text.words.stream()
        .filter(word -> word.passage().fields.equals(fields))
        .sorted(Comparator.comparingDouble(Stretch::seconds))
        .toList();
  }

  private void writeShared(String name, List<?> values, List<Stretch> stretches) {
    if (!values.isEmpty() && !stretches.isEmpty()) {
      int from = stretches.stream().mapToInt(Stretch::from).min().orElseThrow();
      int to = stretches.stream().mapToInt(Stretch::to).max().orElseThrow();
      write(name, values, areListed(values), stretches, text.changes(from, to, true));
    }
  }

  private static boolean areListed(List<?> values) {
    return values.stream().anyMatch(value -> value instanceof Map || value instanceof List);
  }

  private void write(
      String name,
      List<?> found,
      boolean areListed,
      List<Stretch> stretches,
      List<TextChange> changes) {
    JsonLayout layout = stretches.get(0).passage().fields.layout;
    boolean isSilent = stretches.stream().allMatch(stretch -> stretch.from() == stretch.to());
    String filling =
        !isSilent || areListed
            ? ""
            : stretches.stream()
                .map(stretch -> text.fillings.get(stretch.passage()))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" "));
    if (changes.isEmpty() && filling.isEmpty()) {
      return;
    }
    List<Object> values =
        found.stream()
            .filter(
                value ->
                    areListed
                        ? !layout.spelling(value).isEmpty()
                        : value instanceof String || value instanceof Number)
            .map(Object.class::cast)
            .toList();
    if (values.isEmpty() || !written.addAll(values)) {
      return;
    }
    List<String> pieces =
        values.stream()
            .map(value -> areListed ? layout.spelling(value) : value.toString())
            .toList();
    if (isSilent) {
      int end = pieces.get(0).length();
      boolean leads = end == 0 && leadsWithSpaces();
      source.changeText(
          values.get(0), List.of(new JsonSource.Splice(end, end, (leads ? " " : "") + filling)));
      return;
    }
    TextCopy copy = new TextCopy(pieces, stretches);
    for (int count = copy.apply(changes); count > 0; count--) {
      missed.add(name);
    }
    if (areListed) {
      new ListedWordsEditor(source, layout, values).write(copy);
      return;
    }
    for (int i = 0; i < values.size(); i++) {
      List<JsonSource.Splice> splices = copy.splices(i);
      if (!splices.isEmpty()) {
        source.changeText(values.get(i), splices);
      }
    }
  }

  private boolean leadsWithSpaces() {
    return text.passages.stream().anyMatch(stretch -> stretch.text().startsWith(" "));
  }
}
