from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Bounds(_message.Message):
    __slots__ = ["lower", "upper"]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    lower: int
    upper: int
    def __init__(self, lower: _Optional[int] = ..., upper: _Optional[int] = ...) -> None: ...

class HostMessage(_message.Message):
    __slots__ = ["bounds", "problem", "stop"]
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    bounds: Bounds
    problem: Problem
    stop: Stop
    def __init__(self, problem: _Optional[_Union[Problem, _Mapping]] = ..., bounds: _Optional[_Union[Bounds, _Mapping]] = ..., stop: _Optional[_Union[Stop, _Mapping]] = ...) -> None: ...

class Problem(_message.Message):
    __slots__ = ["arc_from", "arc_to", "bounds", "eliminators", "options_json", "pair_counts", "producers", "rotations", "seed", "time_left_ms"]
    ARC_FROM_FIELD_NUMBER: _ClassVar[int]
    ARC_TO_FIELD_NUMBER: _ClassVar[int]
    BOUNDS_FIELD_NUMBER: _ClassVar[int]
    ELIMINATORS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_JSON_FIELD_NUMBER: _ClassVar[int]
    PAIR_COUNTS_FIELD_NUMBER: _ClassVar[int]
    PRODUCERS_FIELD_NUMBER: _ClassVar[int]
    ROTATIONS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    TIME_LEFT_MS_FIELD_NUMBER: _ClassVar[int]
    arc_from: _containers.RepeatedScalarFieldContainer[int]
    arc_to: _containers.RepeatedScalarFieldContainer[int]
    bounds: Bounds
    eliminators: _containers.RepeatedScalarFieldContainer[int]
    options_json: str
    pair_counts: _containers.RepeatedScalarFieldContainer[int]
    producers: _containers.RepeatedScalarFieldContainer[int]
    rotations: int
    seed: int
    time_left_ms: int
    def __init__(self, rotations: _Optional[int] = ..., arc_from: _Optional[_Iterable[int]] = ..., arc_to: _Optional[_Iterable[int]] = ..., producers: _Optional[_Iterable[int]] = ..., eliminators: _Optional[_Iterable[int]] = ..., pair_counts: _Optional[_Iterable[int]] = ..., bounds: _Optional[_Union[Bounds, _Mapping]] = ..., seed: _Optional[int] = ..., time_left_ms: _Optional[int] = ..., options_json: _Optional[str] = ...) -> None: ...

class Solution(_message.Message):
    __slots__ = ["b", "rotations"]
    B_FIELD_NUMBER: _ClassVar[int]
    ROTATIONS_FIELD_NUMBER: _ClassVar[int]
    b: int
    rotations: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, rotations: _Optional[_Iterable[int]] = ..., b: _Optional[int] = ...) -> None: ...

class Stop(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...
