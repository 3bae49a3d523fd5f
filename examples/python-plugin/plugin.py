#!/usr/bin/python3
"""A robsat heuristic in Python: a random walk over the closed subsets.

It needs grpcio and protobuf (on Debian, python3-grpcio and python3-protobuf):

    robsat solve examples/paper.txt --heuristic-only --heuristics examples/python-plugin/plugin.py
"""
import json
import os
import random
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import grpc

from heuristic_pb2 import HostMessage, Problem, Solution

NONE = -1
SERVING = b"\x08\x01"  # a HealthCheckResponse


class Poset:
    """The order of the rotations, and the repair costs that follow from it."""

    def __init__(self, problem: Problem) -> None:
        self.before: list[list[int]] = [[] for _ in range(problem.rotations)]
        self.after: list[list[int]] = [[] for _ in range(problem.rotations)]
        for earlier, later in zip(problem.arc_from, problem.arc_to):
            self.before[later].append(earlier)
            self.after[earlier].append(later)
        self.spans = list(zip(problem.producers, problem.eliminators, problem.pair_counts))

    def toggled(self, subset: set[int], rotation: int) -> set[int]:
        """Removes a rotation with its successors, or adds it with its predecessors."""
        leaving = rotation in subset
        moved, waiting = {rotation}, [rotation]
        while waiting:
            for other in (self.after if leaving else self.before)[waiting.pop()]:
                if (other in subset) == leaving and other not in moved:
                    moved.add(other)
                    waiting.append(other)
        return subset ^ moved

    def robustness(self, subset: set[int]) -> int:
        present = [(p, e, n) for p, e, n in self.spans if (p == NONE or p in subset) and e not in subset]

        def lost(root: int) -> int:
            repaired = self.toggled(subset, root)
            return sum(n for p, e, n in present if (p != NONE and p not in repaired) or e in repaired)

        return max(min(lost(root) for root in (p, e) if root != NONE) for p, e, _ in present) - 1


def search(messages: Iterator[HostMessage], _context: object) -> Iterator[Solution]:
    problem = next(messages).problem
    stop = threading.Event()

    def listen() -> None:
        try:
            any(message.HasField("stop") for message in messages)
        except grpc.RpcError:
            pass  # the call has ended
        stop.set()

    threading.Thread(target=listen, daemon=True).start()
    poset, rng = Poset(problem), random.Random(problem.seed)
    subset: set[int] = set()
    best = sys.maxsize
    for _ in range(json.loads(problem.options_json).get("steps", 1000)):
        if stop.is_set() or best <= problem.bounds.lower:
            return
        subset = poset.toggled(subset, rng.randrange(problem.rotations))
        if (b := poset.robustness(subset)) < best:
            best = b
            yield Solution(rotations=sorted(subset), b=b)


def main() -> None:
    if os.environ.get("ROBSAT_PLUGIN") != "heuristic":
        sys.exit("This is a plugin: pass its path to robsat solve --heuristics.")
    server = grpc.server(ThreadPoolExecutor(4), options=[("grpc.max_receive_message_length", -1)])
    server.add_generic_rpc_handlers([
        grpc.method_handlers_generic_handler("robsat.plugin.v1.Heuristic", {
            "Search": grpc.stream_stream_rpc_method_handler(
                search, HostMessage.FromString, Solution.SerializeToString)}),
        grpc.method_handlers_generic_handler("grpc.health.v1.Health", {
            "Check": grpc.unary_unary_rpc_method_handler(lambda _request, _context: SERVING)}),
    ])
    socket = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin.sock")
    server.add_insecure_port(f"unix:{socket}")
    server.start()
    print(f"1|1|unix|{socket}|grpc", flush=True)
    server.wait_for_termination()


if __name__ == "__main__":
    main()
