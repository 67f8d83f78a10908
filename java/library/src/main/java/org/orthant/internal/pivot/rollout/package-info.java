/** Searches that shorten a path by batches of rollouts in the kernels. */
@NullMarked
package org.orthant.internal.pivot.rollout;

import org.jspecify.annotations.NullMarked;
