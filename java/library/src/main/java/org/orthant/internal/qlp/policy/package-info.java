/** Strategies for quantified linear programs: their form, their play and their file. */
@NullMarked
package org.orthant.internal.qlp.policy;

import org.jspecify.annotations.NullMarked;
