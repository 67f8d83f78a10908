/** A game as stages that pass a short state on, and the positions that the adversary can reach. */
@NullMarked
package org.orthant.internal.qlp.dynamic.form;

import org.jspecify.annotations.NullMarked;
