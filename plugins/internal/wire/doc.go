// Package wire is the code that is generated from plugins/proto.
package wire
