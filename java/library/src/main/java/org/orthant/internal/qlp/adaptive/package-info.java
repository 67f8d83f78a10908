/**
 * The method {@code auto}, which bounds the value from above by policies and from below by scenario
 * trees.
 */
@NullMarked
package org.orthant.internal.qlp.adaptive;

import org.jspecify.annotations.NullMarked;
