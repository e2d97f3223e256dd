package check

// verifyKind proves the certificate's claim and states it, or fails.
func (c *checker) verifyKind() {
	switch c.file.Kind {
	case "exact":
		c.verifyExact()
	case "balls":
		c.verifyBalls()
	case "program":
		c.verifyProgram()
	case "region":
		c.verifyRegion()
	case "factorization":
		c.verifyFactorization()
	default:
		expect(false, "unknown kind %.40q", c.file.Kind)
	}
}
