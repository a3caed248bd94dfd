import { DIRLISTING } from "./dirlisting";
import { GITHUB } from "./github";
import { GITLAB } from "./gitlab";
import { GNU } from "./gnu";
import type { SharedGenerator } from "./model";
import { PYPI, PYPI_COMPAT, PYPI_SIMPLE } from "./pypi";
import { PYTHON_GITHUB, PYTHON_NAMESPACE, PYTHON_VIRTUAL } from "./python";
import { SIMPLE } from "./simple";

export const SHARED_GENERATORS: ReadonlyMap<string, SharedGenerator> = new Map(
  [
    GITHUB,
    PYPI_COMPAT,
    PYPI_SIMPLE,
    PYPI,
    DIRLISTING,
    SIMPLE,
    GNU,
    GITLAB,
    PYTHON_GITHUB,
    PYTHON_VIRTUAL,
    PYTHON_NAMESPACE,
  ].map((generator) => [generator.name, generator]),
);
