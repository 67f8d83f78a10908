/**
 * What the methods for games share: exact inequalities, the tree of plays, and the rewriting of a
 * game with binary integers or with no uncertainty set.
 */
@NullMarked
package org.orthant.internal.quantified;

import org.jspecify.annotations.NullMarked;
