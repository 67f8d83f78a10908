/** Strategies that hold an upper picture for each stage, their play and their file. */
@NullMarked
package org.orthant.internal.qlp.dynamic.play;

import org.jspecify.annotations.NullMarked;
