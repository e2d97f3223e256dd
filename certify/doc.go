// Package certify holds what is proved about a root, and ties a certificate to a polynomial.
//
// A certificate is JSON that records an answer with a witness for it. The
// function Certify of package isolate writes one. Package certify/check, which
// shares no code with the rest of the module, checks it; [Verify] does that and
// also confirms which polynomial it is about. The format and its mathematics
// are in docs/certificates.md.
package certify
