package org.orthant.internal.check;

import java.util.List;
import java.util.Optional;
import org.orthant.model.CertificateCheck;
import org.orthant.number.Rational;

/** The outcome of a check, which a {@link Ledger} has gathered. */
public record Verdict(
    String claim,
    Optional<String> rejection,
    List<String> proved,
    List<String> unproved,
    Rational tolerance,
    Rational violation)
    implements CertificateCheck {}
