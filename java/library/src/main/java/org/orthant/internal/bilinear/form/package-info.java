/** A bilinear program as independent blocks of variables that products connect. */
@NullMarked
package org.orthant.internal.bilinear.form;

import org.jspecify.annotations.NullMarked;
