package org.orthant.model;

import org.orthant.number.Rational;

/**
 * A term of a game's row in which a universal column multiplies an existential one, so that the
 * adversary chooses the existential column's coefficient.
 *
 * @param row the row's number among the model's {@link Model#rows()}
 * @param universal the adversary's column
 * @param existential the column that it multiplies
 * @param factor the number that multiplies both
 */
public record UncertainCoefficient(int row, int universal, int existential, Rational factor) {}
