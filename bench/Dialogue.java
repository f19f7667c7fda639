import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Prints random sentences of a grammar, whose format dialogue.grammar explains. Usage: java
 * bench/Dialogue.java GRAMMAR COUNT SEED
 */
public final class Dialogue {
  private final Map<String, List<String>> rules = new HashMap<>();
  private final Map<String, String[]> agreed = new HashMap<>();
  private final Random random;

  private Dialogue(Path grammar, long seed) throws IOException {
    random = new Random(seed);
    for (String line : Files.readAllLines(grammar)) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] sides = line.split("=", 2);
        rules
            .computeIfAbsent(sides[0].strip(), name -> new ArrayList<>())
            .addAll(List.of(sides[1].split("\\|", -1)));
      }
    }
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 3) {
      System.err.println("usage: java bench/Dialogue.java GRAMMAR COUNT SEED");
      System.exit(2);
    }
    Dialogue dialogue = new Dialogue(Path.of(arguments[0]), Long.parseLong(arguments[2]));
    StringBuilder text = new StringBuilder();
    for (int left = Integer.parseInt(arguments[1]); left > 0; left--) {
      text.append(dialogue.sentence()).append('\n');
    }
    System.out.print(text);
  }

  private String sentence() {
    agreed.clear();
    StringJoiner words = new StringJoiner(" ");
    expand("SENTENCE", words);
    return words.toString();
  }

  private void expand(String symbols, StringJoiner words) {
    for (String symbol : symbols.strip().split(" +")) {
      String[] parts = symbol.split("\\.");
      if (parts.length == 2) {
        String[] forms = agreed.computeIfAbsent(parts[0], name -> choose(name).split("/", -1));
        expand(forms[Integer.parseInt(parts[1]) - 1], words);
      } else if (rules.containsKey(symbol)) {
        expand(choose(symbol), words);
      } else if (!symbol.isEmpty()) {
        words.add(symbol);
      }
    }
  }

  private String choose(String name) {
    List<String> choices = rules.get(name);
    return choices.get(random.nextInt(choices.size()));
  }
}
