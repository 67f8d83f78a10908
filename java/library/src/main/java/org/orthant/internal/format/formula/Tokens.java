package org.orthant.internal.format.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.orthant.internal.format.text.Decoding;
import org.orthant.internal.format.text.TextSource;
import org.orthant.run.InputException;

/** Cuts formulas and diagram trees into tokens. A {@code %} starts a comment. */
final class Tokens {
  /** The names that need no quotes. */
  static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_'.]*+";

  private static final Pattern TOKEN =
      Pattern.compile(
          "((?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+)"
              + "|((?:pos|neg)-inf\\b|"
              + NAME
              + ")|`([^`]++)`|\\*\\*|[<>=!~]=|[-+*/^()\\[\\]<>=,:]");

  enum Kind {
    NUMBER,
    NAME,
    QUOTED,
    SIGN,
    END
  }

  record Token(Kind kind, String text, long line, int column) {
    boolean is(String sign) {
      return kind == Kind.SIGN && text.equals(sign);
    }

    boolean isName() {
      return kind == Kind.NAME || kind == Kind.QUOTED;
    }
  }

  private final @Nullable TextSource source;
  private final BiFunction<Token, String, InputException> errors;
  private final List<Token> ahead = new ArrayList<>();
  private String line;
  private int position;

  /** Reads the rest of a source, from its next line. */
  Tokens(TextSource source) {
    this.source = source;
    this.errors = (at, message) -> new InputException(source.name(), at.line, at.column, message);
    this.line = "";
  }

  /** Reads one string, and makes errors from a column and a message. */
  Tokens(String text, BiFunction<Integer, String, InputException> errors) {
    this.source = null;
    this.errors = (at, message) -> errors.apply(at.column, message);
    this.line = Decoding.plain(text, false);
  }

  Token peek(int distance) {
    while (ahead.size() <= distance) {
      ahead.add(scan());
    }
    return ahead.get(distance);
  }

  Token next() {
    Token token = peek(0);
    ahead.remove(0);
    return token;
  }

  /** Takes the next token if it is this sign. */
  boolean skip(String sign) {
    boolean found = peek(0).is(sign);
    if (found) {
      ahead.remove(0);
    }
    return found;
  }

  void expect(String sign) {
    if (!skip(sign)) {
      throw unexpected("'" + sign + "'");
    }
  }

  void expectEnd() {
    if (peek(0).kind != Kind.END) {
      throw unexpected("the end");
    }
  }

  InputException unexpected(String expected) {
    Token found = peek(0);
    String text = found.kind == Kind.END ? "the end" : TextSource.quote(found.text);
    return error(found, "expected " + expected + " but found " + text);
  }

  InputException error(Token at, String message) {
    return errors.apply(at, message);
  }

  private Token scan() {
    while (true) {
      while (position < line.length() && Character.isWhitespace(line.charAt(position))) {
        position++;
      }
      if (position < line.length() && (source == null || line.charAt(position) != '%')) {
        return match();
      }
      if (source == null || !source.nextLine()) {
        return here(Kind.END, "");
      }
      line = source.line();
      position = 0;
    }
  }

  private Token match() {
    Matcher matcher = TOKEN.matcher(line).region(position, line.length());
    if (!matcher.lookingAt()) {
      String sign = line.substring(position, line.offsetByCodePoints(position, 1));
      throw error(here(Kind.SIGN, sign), TextSource.quote(sign) + " has no meaning here");
    }
    Kind kind = matcher.start(1) >= 0 ? Kind.NUMBER : matcher.start(2) >= 0 ? Kind.NAME : Kind.SIGN;
    Token token =
        matcher.start(3) >= 0 ? here(Kind.QUOTED, matcher.group(3)) : here(kind, matcher.group());
    position = matcher.end();
    return token;
  }

  private Token here(Kind kind, String text) {
    return new Token(
        kind, text, source == null ? 1 : Math.max(1, source.lineNumber()), position + 1);
  }
}
