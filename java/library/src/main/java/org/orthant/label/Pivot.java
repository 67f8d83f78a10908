package org.orthant.label;

/**
 * One step of the simplex method. Variables are numbered from 0: the model's columns, then the
 * activity of each row.
 *
 * @param entering the nonbasic variable that moves
 * @param leaving the variable that comes to rest at a bound, which in a bound flip is the entering
 *     one
 */
public record Pivot(int entering, int leaving) {}
