// Package multipoint evaluates a polynomial at many points, with proved errors.
//
// [New] prepares an [Evaluator], which can be used again and again and from many
// goroutines. [Evaluator.Evaluate] takes exact points and returns discs with as many
// correct digits as were asked for. [Evaluator.Balls] makes one pass of ball
// arithmetic at a given precision, and [Evaluator.Values] adds the derivative, which
// makes an Evaluator a [poly.Oracle].
//
// For degree d, n points and b bits there are three methods. [Horner] takes n·d
// steps, and is the fastest for small work. [Moroz] takes about (d+n)·b steps, and
// wins at high degree. [Kirrinnis] takes about d+n steps, on numbers of up to b+O(d)
// bits, and wins at very high precision. Logarithms are left out of these counts.
// By default each pass takes the method of least estimated time.
package multipoint
