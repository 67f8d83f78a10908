package org.orthant.internal.format.stored;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import org.orthant.model.Columns;
import org.orthant.model.Condition;
import org.orthant.model.Model;
import org.orthant.model.Product;
import org.orthant.model.Rows;
import org.orthant.model.UncertainCoefficient;
import org.orthant.number.Numbers;
import org.orthant.number.Rational;

/**
 * Hashes a model with SHA-256, so that a stored file can be matched to the model it was made for.
 * The hash covers everything but names, and takes each number's exact value, however it was spelt.
 * Users' files hold it, so the bytes that are hashed must never change.
 */
public final class Fingerprint {
  private final DataOutputStream out;

  private Fingerprint(DataOutputStream out) {
    this.out = out;
  }

  public static String of(Model model) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
      try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(sink))) {
        new Fingerprint(out).add(model);
      }
      return "sha256:" + HexFormat.of().formatHex(digest.digest());
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK can compute SHA-256 in memory", e);
    }
  }

  private void add(Model model) throws IOException {
    out.writeInt(model.sense().sign());
    out.writeBoolean(model.isQuantified());
    add(model.constant());
    add(model.columns());
    add(model.rows());
    add(model.universalRows());
    add(model.indicatorRows());
    for (Condition condition : model.conditions()) {
      out.writeInt(condition.column());
      out.writeBoolean(condition.value());
    }
    Comparator<Product> byColumns = Comparator.comparing(Fingerprint::factors, Arrays::compare);
    List<Product> products = model.products().stream().sorted(byColumns).toList();
    for (Product product : products) {
      out.writeInt(product.columns().size());
      for (int column : product.columns()) {
        out.writeInt(column);
      }
      add(product.coefficient());
    }
    for (UncertainCoefficient term : model.uncertainCoefficients()) {
      out.writeInt(-1 - term.row()); // A product of the objective starts with a positive number.
      out.writeInt(term.universal());
      out.writeInt(term.existential());
      add(term.factor());
    }
  }

  private static int[] factors(Product product) {
    return product.columns().stream().mapToInt(Integer::intValue).toArray();
  }

  private void add(Columns columns) throws IOException {
    out.writeInt(columns.count());
    for (int j = 0; j < columns.count(); j++) {
      out.writeBoolean(columns.isInteger(j));
      out.writeBoolean(columns.isSemicontinuous(j));
      out.writeBoolean(columns.isUniversal(j));
      add(columns.lower(), j);
      add(columns.upper(), j);
      add(columns.cost(), j);
    }
  }

  private void add(Rows rows) throws IOException {
    out.writeInt(rows.count());
    for (int i = 0; i < rows.count(); i++) {
      add(rows.lower(), i);
      add(rows.upper(), i);
      out.writeInt(rows.end(i) - rows.start(i));
      for (int k = rows.start(i); k < rows.end(i); k++) {
        out.writeInt(rows.column(k));
        add(rows.coefficients(), k);
      }
    }
  }

  /** An infinity's side follows from its place, and no finite number has a length of zero. */
  private void add(Numbers numbers, int index) throws IOException {
    if (numbers.isFinite(index)) {
      add(numbers.exact(index));
    } else {
      out.writeInt(0);
    }
  }

  private void add(Rational value) throws IOException {
    add(value.numerator());
    add(value.denominator());
  }

  private void add(BigInteger value) throws IOException {
    byte[] bytes = value.toByteArray();
    out.writeInt(bytes.length);
    out.write(bytes);
  }
}
