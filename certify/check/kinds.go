package check

// kinds holds, for each kind of certificate, the function that proves its
// claim and states it, or fails. A file may add its own kind from init.
var kinds = map[string]func(*checker){
	"exact":         (*checker).verifyExact,
	"balls":         (*checker).verifyBalls,
	"program":       (*checker).verifyProgram,
	"region":        (*checker).verifyRegion,
	"factorization": (*checker).verifyFactorization,
}

func (c *checker) verifyKind() {
	verify, known := kinds[c.file.Kind]
	expect(known, "unknown kind %.40q", c.file.Kind)
	verify(c)
}
