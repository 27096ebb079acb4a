// Package neon holds no code but neon.h, which the kernels for ARM include.
package neon
