/**
 * Robust dual dynamic programming, which works on states where the other methods work on histories.
 */
@NullMarked
package org.orthant.internal.qlp.dynamic;

import org.jspecify.annotations.NullMarked;
