/** A quantified linear program in standard form, its scenarios and its equivalent. */
@NullMarked
package org.orthant.internal.qlp.form;

import org.jspecify.annotations.NullMarked;
