/** The simplex method as an environment that a training loop drives. */
@NullMarked
package org.orthant.internal.pivot.training;

import org.jspecify.annotations.NullMarked;
