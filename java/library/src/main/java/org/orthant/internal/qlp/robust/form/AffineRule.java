package org.orthant.internal.qlp.robust.form;

import java.util.List;
import org.orthant.internal.algebra.Polynomial;
import org.orthant.internal.qlp.uncertainty.Cell;

/**
 * How we play while the adversary stays within a cell.
 *
 * @param moves by column, an affine function of the coordinates that come before it
 */
public record AffineRule(Cell cell, List<Polynomial> moves) {}
