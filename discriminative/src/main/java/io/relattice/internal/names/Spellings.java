package io.relattice.internal.names;

import static java.util.Objects.requireNonNull;

import io.relattice.internal.words.Spaces;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Turns spellings into rough sounds, a character for each. Latin letters are read as English. Any
 * other letter is a sound of its own.
 *
 * <p>The vowels are a, e, i, o and u. Beside the usual consonants, T is the sound of "thin", S of
 * "ship", C of "chip" and J of "judge", and N that of "sing".
 */
final class Spellings {
  private static final List<String> DIGITS =
      List.of("ziro", "wan", "tu", "Tri", "for", "faiv", "siks", "seven", "et", "nain");

  /**
   * Spellings and their sounds. A ^ is the start of the word and a $ its end. The longest that fits
   * counts.
   */
  private static final String PAIRS =
      """
      ^kn n  ^gn n  ^pn n  ^ps s  ^wr r  ^x s  ^gh g  ^mc mak  ^eu u  mb$ m  mn$ m  gn$ n  que$ k  gue$ g
      tch C  sch sk  chr kr  chl kl  ch C  sh S  ph f  th T  wh w  ck k  dge J  qu kw  q k  x ks  j J  z s  rh r  kh k
      tion Sen  sion Sen  cian Sen  cious Ses  tious Ses  tial Sel  cial Sel  ture Cer  ough o  augh o  eigh e  igh i  gh -
      eau o  ee i  ea i  ie i  ei i  ey$ i  ey e  ai e  ay e  ae e  oa o  oe o  oo u  ou o  ow o  au o  aw o  ew u  eu u  ue u  ui u
      oi oi  oy oi  ing$ iN  ng$ N  alk ok  olk ok  alm om  olm om  ah$ a  oh$ o  eh$ e  uh$ a  'd$ d  ed$ d  ted$ ted  ded$ ded
      """;

  private static final int LONGEST_SPELLING = 5;
  private static final Map<String, String> SOUNDS = new HashMap<>();
  private static final Map<String, String> OF_ARPABET = new HashMap<>();

  static {
    put(PAIRS, SOUNDS);
    put(
        "AA o AE a AH a AO o AW o AY i EH e ER er EY e IH i IY i OW o OY oi UH u UW u CH C JH J SH"
            + " S ZH S TH T DH T HH h NG N Z s",
        OF_ARPABET);
  }

  private Spellings() {}

  /** The sounds of a word that is folded and has no punctuation but apostrophes. */
  static String of(String word) {
    String plain = plain(word);
    String marked = "^" + plain + "$";
    StringBuilder sounds = new StringBuilder();
    for (int at = 0; at < marked.length(); ) {
      int length = Math.min(LONGEST_SPELLING, marked.length() - at);
      while (length > 0 && !SOUNDS.containsKey(marked.substring(at, at + length))) {
        length--;
      }
      append(
          length > 0
              ? requireNonNull(SOUNDS.get(marked.substring(at, at + length)))
              : ofLetter(marked, at, sounds),
          sounds);
      at += Math.max(1, length);
    }
    return sounds.isEmpty() ? plain.replace("'", "") : sounds.toString();
  }

  /**
   * The sounds of a lexicon's phone: one of CMUdict's, or else its own letters without marks of
   * stress or place.
   */
  static String ofPhone(String phone) {
    String bare = phone.replaceFirst("_[BEIS]$", "").replaceAll("[\\dˈˌː:]", "");
    return OF_ARPABET.getOrDefault(
        bare.toUpperCase(Locale.ROOT), plain(bare.toLowerCase(Locale.ROOT)));
  }

  /** Adds sounds, of which one that repeats counts once. */
  static void append(String more, StringBuilder sounds) {
    for (int i = 0; i < more.length(); i++) {
      if (sounds.isEmpty() || sounds.charAt(sounds.length() - 1) != more.charAt(i)) {
        sounds.append(more.charAt(i));
      }
    }
  }

  static boolean isVowel(char sound) {
    return "aeiouаеиоуыэюяαεηιουω".indexOf(sound) >= 0;
  }

  private static String ofLetter(String marked, int at, StringBuilder before) {
    char letter = marked.charAt(at);
    char next = marked.charAt(Math.min(at + 1, marked.length() - 1));
    boolean isSoft = next == 'e' || next == 'i' || next == 'y';
    return switch (letter) {
      case '^', '$', '\'' -> "";
      case '&' -> "and";
      case 'c' -> isSoft ? "s" : "k";
      case 'g' -> isSoft && at > 1 && marked.charAt(at - 1) != 'g' ? "J" : "g";
      case 'y' -> at == 1 && isVowel(next) ? "y" : "i";
      case 'h' -> isVowel(next) || next == 'y' ? "h" : "";
      case 'e' -> isSilentE(marked, at, before) ? "" : "e";
      default -> letter >= '0' && letter <= '9' ? DIGITS.get(letter - '0') : String.valueOf(letter);
    };
  }

  /** As in "Kate" and "Kate's". */
  private static boolean isSilentE(String marked, int at, StringBuilder before) {
    boolean isLast =
        marked.startsWith("$", at + 1)
            || marked.startsWith("'", at + 1)
            || (marked.startsWith("s$", at + 1)
                && "sSCJ".indexOf(before.isEmpty() ? 's' : before.charAt(before.length() - 1)) < 0);
    return isLast && before.chars().anyMatch(sound -> isVowel((char) sound));
  }

  /** Without accents. Korean syllables fall into their letters. */
  private static String plain(String word) {
    return word.chars().allMatch(letter -> letter < 0x80)
        ? word
        : Normalizer.normalize(word, Normalizer.Form.NFD).replaceAll("[\\u0300-\\u036f]", "");
  }

  private static void put(String pairs, Map<String, String> map) {
    List<String> fields = Spaces.split(pairs, word -> false);
    for (int i = 0; i < fields.size(); i += 2) {
      map.put(fields.get(i), fields.get(i + 1).replace("-", ""));
    }
  }
}
