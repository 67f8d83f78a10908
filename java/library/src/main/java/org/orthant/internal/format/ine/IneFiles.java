package org.orthant.internal.format.ine;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.orthant.model.Columns;
import org.orthant.model.Generators;
import org.orthant.model.Kind;
import org.orthant.model.Model;
import org.orthant.model.Rows;
import org.orthant.model.Sense;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;
import org.orthant.run.InputException;

/**
 * Writes polyhedra in the H-representation of cddlib and lrs, which {@link IneReader} reads. A row
 * {@code b a1 ... ad} means {@code b + a . x >= 0}, or {@code b + a . x = 0} if the {@code
 * linearity} line lists it. All variables are free. It also writes their V-representation, in which
 * {@code 1 v} is a vertex and {@code 0 r} a ray, or a line if {@code linearity} lists it.
 */
public final class IneFiles {
  /** Starts the comment that carries the variables' names, which the format has no place for. */
  static final String NAMES = "* variables: ";

  /** A number below this stays below {@link Model#INFINITY} when it is rounded. */
  private static final int SAFE_DIGITS = 19;

  /** One line of the matrix. Its coefficients are made dense only when it is written. */
  private record Line(Supplier<Rational[]> terms, Rational side, int sign, boolean equality) {}

  private final Model model;
  private final List<Line> lines = new ArrayList<>();

  private IneFiles(Model model) {
    this.model = model;
  }

  /**
   * Returns the power of ten, at most one, that lets a model hold a row with a number this large.
   */
  public static Rational shrinkage(Rational largest) {
    int excess = largest.floor().toString().length() - SAFE_DIGITS;
    return excess <= 0 ? Rational.ONE : Rational.of(BigInteger.TEN.pow(excess)).reciprocal();
  }

  /** Writes an LP. Its bounds become rows. */
  public static void write(Model model, Appendable out) throws IOException {
    if (model.kind() != Kind.LP) {
      throw new InputException("an .ine file can hold only an LP, and " + model + " is not one");
    }
    new IneFiles(model).writeTo(out);
  }

  /** Writes the generators of a polyhedron in these variables: vertices, rays, and then lines. */
  public static void write(Generators generators, Columns columns, Appendable out)
      throws IOException {
    List<List<Rational>> all = new ArrayList<>(generators.vertices());
    all.addAll(generators.rays());
    all.addAll(generators.lines());
    IntStream lines = IntStream.range(all.size() - generators.lines().size(), all.size());
    out.append(header("V", columns, all.size(), lines));
    for (int i = 0; i < all.size(); i++) {
      Rational kind = i < generators.vertices().size() ? Rational.ONE : Rational.ZERO;
      out.append(text(kind, all.get(i).toArray(new Rational[0]), 1));
    }
    out.append("end\n");
  }

  private static String header(String kind, Columns columns, int count, IntStream linear) {
    return names(columns)
        + (kind + "-representation\n")
        + linearity(linear)
        + ("begin\n " + count + " " + (columns.count() + 1) + " rational\n");
  }

  private void writeTo(Appendable out) throws IOException {
    Rows rows = model.rows();
    Columns columns = model.columns();
    IntStream.range(0, rows.count()).forEach(i -> add(() -> row(i), rows.lower(), rows.upper(), i));
    IntStream.range(0, columns.count())
        .forEach(j -> add(() -> unit(j), columns.lower(), columns.upper(), j));
    IntStream equalities = IntStream.range(0, lines.size()).filter(i -> lines.get(i).equality);
    out.append(header("H", columns, lines.size(), equalities));
    for (Line line : lines) {
      out.append(text(line.side.negate(), line.terms.get(), line.sign));
    }
    out.append("end\n");
    Rational[] costs = new Rational[columns.count()];
    Arrays.setAll(costs, columns.cost()::exact);
    if (!model.constant().isZero() || !Arrays.stream(costs).allMatch(Rational::isZero)) {
      out.append(model.sense() == Sense.MINIMIZE ? "minimize\n" : "maximize\n");
      out.append(text(model.constant(), costs, 1));
    }
  }

  private void add(Supplier<Rational[]> terms, Numbers lower, Numbers upper, int index) {
    boolean equality =
        lower.isFinite(index)
            && upper.isFinite(index)
            && lower.exact(index).equals(upper.exact(index));
    if (lower.isFinite(index)) {
      lines.add(new Line(terms, lower.exact(index), 1, equality));
    }
    if (upper.isFinite(index) && !equality) {
      lines.add(new Line(terms, upper.exact(index), -1, false));
    }
  }

  private Rational[] row(int row) {
    Rational[] terms = zeros();
    Rows rows = model.rows();
    for (int k = rows.start(row); k < rows.end(row); k++) {
      terms[rows.column(k)] = rows.coefficients().exact(k);
    }
    return terms;
  }

  private Rational[] unit(int column) {
    Rational[] terms = zeros();
    terms[column] = Rational.ONE;
    return terms;
  }

  private Rational[] zeros() {
    Rational[] zeros = new Rational[model.columns().count()];
    Arrays.fill(zeros, Rational.ZERO);
    return zeros;
  }

  /**
   * cddlib acts on the words of a comment too, so a name that starts like one of its own is left
   * out.
   */
  private static String names(Columns columns) {
    List<String> names = IntStream.range(0, columns.count()).mapToObj(columns::name).toList();
    String unsafe = "(?s)|.*\\s.*|(begin|linearity|equality|partial_enum|[HV]-representation).*";
    return names.isEmpty() || names.stream().anyMatch(name -> name.matches(unsafe))
        ? ""
        : NAMES + String.join(" ", names) + "\n";
  }

  private static String linearity(IntStream places) {
    List<String> listed = places.mapToObj(i -> Integer.toString(i + 1)).toList();
    return listed.isEmpty()
        ? ""
        : "linearity " + listed.size() + " " + String.join(" ", listed) + "\n";
  }

  private static String text(Rational constant, Rational[] terms, int sign) {
    StringJoiner text = new StringJoiner(" ", " ", "\n");
    text.add(constant.multiply(Rational.of(sign)).toString());
    Arrays.stream(terms).forEach(term -> text.add(term.multiply(Rational.of(sign)).toString()));
    return text.toString();
  }
}
