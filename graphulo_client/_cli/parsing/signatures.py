"""Sharing groups of options between commands, which Typer reads from their signatures."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show each dataclass parameter of `command` to Typer as that dataclass's fields."""
    parameters, groups = [], {}
    for parameter in parameters_of(command):
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[parameter.name] = parameter.annotation
            parameters += parameters_of(parameter.annotation)
        else:
            parameters.append(parameter)

    @wraps(command)
    def gathering(**values: Any) -> None:
        gathered = {
            name: group(**{field.name: values.pop(field.name) for field in fields(group)})
            for name, group in groups.items()
        }
        command(**values, **gathered)

    set_parameters(gathering, parameters)
    return gathering


def parameters_of(function: Callable[..., object]) -> list[inspect.Parameter]:
    """Return the named parameters, keyword-only so that they can be joined in any order."""
    return [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.kind != parameter.VAR_KEYWORD
    ]


def set_parameters(function: Callable[..., None], parameters: list[inspect.Parameter]) -> None:
    function.__dict__["__signature__"] = inspect.Signature(parameters)
    function.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
