package org.orthant.model;

import java.util.List;
import java.util.Optional;
import org.orthant.number.Rational;

/**
 * What a certificate proves about a model. The statements are for people, and their wording may
 * change. Only Orthant implements this interface, and later releases may add methods.
 */
public interface CertificateCheck {
  /** Returns what the certificate says of the model. */
  String claim();

  /** Returns why the certificate is rejected, if it is. */
  Optional<String> rejection();

  /** Returns the statements that were verified. */
  List<String> proved();

  /** Returns the parts of the claim for which the certificate holds no evidence. */
  List<String> unproved();

  /**
   * Returns the most by which a value was allowed to miss, relative to the larger of 1 and the size
   * of the number that it is compared with. It is zero for an exact certificate.
   */
  Rational tolerance();

  /** Returns the most by which a value did miss, in the same measure. */
  Rational violation();

  /** Returns whether there is evidence and all of it holds. Part of the claim may be unproved. */
  default boolean accepted() {
    return rejection().isEmpty();
  }

  /** Returns whether the whole claim is proved. */
  default boolean complete() {
    return accepted() && unproved().isEmpty();
  }
}
