package org.orthant.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.orthant.internal.format.text.AtomicFile;

/**
 * Builds one self-contained HTML page. The page has no script, and its content security policy
 * forbids it to load anything.
 */
public final class Page {
  private static final int MOST_ROWS = 200;

  private final String title;
  private final StringBuilder body = new StringBuilder();

  Page(String title) {
    this.title = Markup.escape(title);
  }

  /** Adds a table of labels and values, given in turn. */
  Page facts(Object... labelsAndValues) {
    body.append("<table>\n");
    for (int k = 0; k < labelsAndValues.length; k += 2) {
      body.append("<tr>")
          .append(element("th", labelsAndValues[k]))
          .append(element("td", labelsAndValues[k + 1]))
          .append("</tr>\n");
    }
    body.append("</table>\n");
    return this;
  }

  Page section(String heading, String caption) {
    body.append(element("h2", heading)).append(element("p", caption)).append('\n');
    return this;
  }

  Page picture(Svg svg) {
    body.append("<figure>").append(svg).append("</figure>\n");
    return this;
  }

  /** Adds short numbered items, which flow like the words of a paragraph. */
  Page sequence(List<String> items) {
    body.append("<ol class=\"sequence\">\n");
    items.forEach(item -> body.append(element("li", item)).append('\n'));
    body.append("</ol>\n");
    return this;
  }

  /** Adds a table, cut off after the rows that anyone would read. */
  Page table(List<String> headings, List<List<String>> rows) {
    body.append("<table>\n");
    row("th", headings);
    rows.stream().limit(MOST_ROWS).forEach(cells -> row("td", cells));
    body.append("</table>\n");
    if (rows.size() > MOST_ROWS) {
      body.append(element("p", "and " + (rows.size() - MOST_ROWS) + " more"));
    }
    return this;
  }

  /** Writes the page atomically. */
  public void write(Path file) {
    AtomicFile.writeText(file, out -> out.write(toString()));
  }

  @Override
  public String toString() {
    return """
    <!DOCTYPE html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>%1$s</title>
    <style>
    %2$s</style>
    <h1>%1$s</h1>
    %3$s</html>
    """
        .formatted(title, style(), body);
  }

  private void row(String tag, List<String> cells) {
    body.append("<tr>");
    cells.forEach(cell -> body.append(element(tag, cell)));
    body.append("</tr>\n");
  }

  private static String element(String tag, Object text) {
    return "<" + tag + ">" + Markup.escape(text.toString()) + "</" + tag + ">";
  }

  private static String style() {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream("page.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
