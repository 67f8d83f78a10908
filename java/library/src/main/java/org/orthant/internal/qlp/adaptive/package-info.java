/** The method that squeezes the value between policies and scenario trees. */
@NullMarked
package org.orthant.internal.qlp.adaptive;

import org.jspecify.annotations.NullMarked;
