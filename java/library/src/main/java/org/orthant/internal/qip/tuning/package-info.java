/** The numbers that steer the QIP engines. */
@NullMarked
package org.orthant.internal.qip.tuning;

import org.jspecify.annotations.NullMarked;
