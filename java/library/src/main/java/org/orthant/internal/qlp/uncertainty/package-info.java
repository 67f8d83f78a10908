/**
 * The uncertainty set: its worst cases, its dual, its vertices and its lattices. No other package
 * of {@code qlp} interprets a model's universal rows.
 */
@NullMarked
package org.orthant.internal.qlp.uncertainty;

import org.jspecify.annotations.NullMarked;
