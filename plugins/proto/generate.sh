#!/bin/sh
# Regenerates the committed code. It needs protoc on PATH, and keeps the generators out of go.mod.
set -eu
cd "$(dirname "$0")"
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
GOBIN=$tools go install google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GOBIN=$tools go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
PATH=$tools:$PATH protoc heuristic.proto events.proto \
	--go_out=paths=source_relative:../internal/wire --go-grpc_out=paths=source_relative:../internal/wire
protoc heuristic.proto --python_out=../../examples/python-plugin --pyi_out=../../examples/python-plugin
