/** Strategies for robust games, and their files. */
@NullMarked
package org.orthant.internal.qlp.robust.plan;

import org.jspecify.annotations.NullMarked;
