// Every cut-off that users can meet: each keeps bad or extreme input from costing unbounded time. Thresholds that only
// tune speed stay beside their code. The tables in docs/limits.md are made from the headings and comments here.

// # Syntax

/** Characters in a file, or in a notebook's code. Beyond it: the file is not checked, and is empty to its importers. */
export const MAX_TEXT_LENGTH = 30_000_000;
/**
 * Nesting of brackets, prefix operators, `**`, lambdas, conditionals and patterns.
 * Beyond it: the rest of that statement is not checked.
 */
export const MAX_NESTING = 400;
/** Links in one chain of operators, calls, attributes or subscripts. Beyond it: that expression is not checked. */
export const MAX_CHAIN_LINKS = 3000;
/** Nesting of blocks, as in CPython. Beyond it: the deeper blocks are not checked. */
export const MAX_BLOCK_NESTING = 100;

// # Literals

/** Strings and numbers in one union. Beyond it: they become their classes. */
export const MAX_LITERALS_IN_UNION = 8192;
/** Length of a string or bytes with a literal type. Beyond it: it has no literal type of its own. */
export const MAX_LITERAL_LENGTH = 4096;
/** Size of an integer with a literal type. Beyond it: it is an `int`. */
export const MAX_LITERAL_INT = 2n ** 63n - 1n;
/** Combinations of literals in one operation. Beyond it: the result is their class. */
export const MAX_FOLDED_PAIRS = 128;
/** Exponent or shift that gives a literal. Beyond it: the result is `int`. */
export const MAX_EXPONENT = 64n;
/** Length of a literal string whose characters are known one by one. Beyond it: its characters share one type. */
export const MAX_ITERATED_LITERAL = 128;
/**
 * Members left of a narrowed enum that are spelled out as a union.
 * Beyond it: the type stays the enum, less those ruled out.
 */
export const MAX_LISTED_MEMBERS = 256;

// # Tuples and collections

/** Elements of a tuple display that keep literal types. Beyond it: they become their classes. */
export const MAX_ELEMENTS_WITH_LITERALS = 64;
/** Length of a tuple that `+` gives exactly. Beyond it: the tuple has any length. */
export const MAX_CONCATENATED_LENGTH = 64;
/** Length that a test of `len` gives to a tuple. Beyond it: its elements are not spelled out. */
export const MAX_SPELLED_LENGTH = 32;
/** Reach of a slice into a tuple of unknown length. Beyond it: the slice is not worked out. */
export const MAX_SLICE_REACH = 64;
/** Fields that `struct.unpack` gives types to. Beyond it: the result is `tuple[Unknown, ...]`. */
export const MAX_STRUCT_FIELDS = 32;
/** Tuples that a tuple of unions is split into, to fit a union of tuples. Beyond it: it has to fit one member whole. */
export const MAX_TUPLE_SPLITS = 64;
/** Literals that `!=` has ruled out of one type. Beyond it: further ones are not remembered. */
export const MAX_EXCLUDED_LITERALS = 64;
/** Values that one `==` rules out of a dynamic type. Beyond it: none is remembered. */
export const MAX_EXCLUSIONS_BY_EQUALITY = 8;
/**
 * Members of a union that note a failed `isinstance` or pattern.
 * Beyond it: the test still rules members out, but marks no others with `~C`.
 */
export const MAX_MEMBERS_WITH_EXCLUSIONS = 128;
/** Alternatives that one failed sequence pattern splits a tuple into. Beyond it: the tuple is left whole. */
export const MAX_SPLITS_BY_PATTERN = 64;
/** Members that failed sequence patterns split a union into. Beyond it: the remaining tuples are left whole. */
export const MAX_MEMBERS_AFTER_SPLITS = 128;
/** Alternatives that negated intersections multiply out to. Beyond it: a further negation is left out. */
export const MAX_INTERSECTION_ALTERNATIVES = 256;
/** Combinations of earlier tests that a variable's type keeps where paths join. Beyond it: what only some paths ruled out is forgotten. */
export const MAX_COMBINATIONS = 12;
/** Functions that one attribute without an annotation is seen to hold. Beyond it: it holds any callable. */
export const MAX_FUNCTIONS_IN_ATTRIBUTE = 32;
/** Pairs of an excluded type and a member that a union compares. Beyond it: only identical ones cancel out. */
export const MAX_GAP_COMPARISONS = 16;

// # Calls

/** Argument lists that unions expand to, for one overloaded call. Beyond it: no more are tried. */
export const MAX_ARGUMENT_LISTS = 256;
/** Depth of the tuples that are expanded for an overloaded call. Beyond it: deeper ones are passed whole. */
export const MAX_CASE_DEPTH = 4;
/**
 * Constrained type variables in one overloaded call whose constraints are tried in turn.
 * Beyond it: each argument is split on its own.
 */
export const MAX_SPLIT_VARIABLES = 3;
/** Tuples in a starred union that are tried one by one. Beyond it: their elements are merged. */
export const MAX_STARRED_TUPLES = 16;
/** Rounds of inferring the arguments of one generic call. Beyond it: the last round stands. */
export const MAX_SOLVING_ROUNDS = 5;
/**
 * Times that a failed generic call is solved again, with an argument taken for another member of a union.
 * Beyond it: the first failure stands.
 */
export const MAX_SOLVING_RETRIES = 16;
/** Members of an expected union that guide a generic call. Beyond it: the others are not tried. */
export const MAX_EXPECTED_ALTERNATIVES = 8;
/** Times that one call forwards arguments through a `ParamSpec`. Beyond it: further ones are not checked. */
export const MAX_FORWARDINGS = 8;
/** Steps through `__call__`, `__new__` and `__init__` objects. Beyond it: the call gives `Unknown`. */
export const MAX_INDIRECTIONS = 12;
/** Depth of type variables' bounds that mention one another. Beyond it: they are taken on trust. */
export const MAX_PROPAGATION = 6;
/**
 * Type variables that one call solves together with its callbacks'.
 * Beyond it: each further callback is solved alone.
 */
export const MAX_ADOPTED_VARIABLES = 64;
/** Generic signatures being fitted inside one another. Beyond it: the innermost gets gradual arguments. */
export const MAX_NESTED_FITS = 4;
/** Nodes of an unannotated function whose result is inferred for diagnostics. Beyond it: the result is `Unknown`, except in the editor's hover, hints and completion. */
export const MAX_NODES_FOR_INFERRED_RESULT = 60;
/** Modules followed to see whether an import loads a submodule. Beyond it: it may be reported as not imported. */
export const MAX_MODULES_FOLLOWED = 300;

// # Recursion

/** Rounds of a cycle. Beyond it: the last round's types stand. */
export const MAX_CYCLE_ROUNDS = 16;
/** Rounds in which a growing type keeps its literals. Beyond it: they become their classes. */
export const LAST_ROUND_WITH_LITERALS = 4;
/** Rounds in which a type may get deeper. Beyond it: the inner part is `Divergent`, which allows everything. */
export const LAST_ROUND_THAT_DEEPENS = 3;
/** Depth of a type that grows in a loop or through recursion. Beyond it: the inner part is `Divergent`. */
export const MAX_DEPTH_IN_CYCLE = 8;
/** Rounds for bases that mention their own class. Beyond it: they stay as they are. */
export const LAST_ROUND_OF_BASES = 6;
/** Rounds for an MRO that depends on itself. Beyond it: it stays as it is. */
export const LAST_ROUND_OF_MRO = 8;
/** Rounds for a signature that mentions its own function. Beyond it: it stays as it is. */
export const LAST_ROUND_OF_SIGNATURE = 3;
/** Rounds for a type variable's bound or default that depends on itself. Beyond it: it stays as it is. */
export const LAST_ROUND_OF_VARIABLE = 2;
/** Rounds for the items of a TypedDict that depend on it. Beyond it: they stay as they are. */
export const LAST_ROUND_OF_TYPED_DICT = 6;
/** Rounds for the members of an enum that depend on it. Beyond it: they stay as they are. */
export const LAST_ROUND_OF_ENUM = 4;
/** Unfoldings of a recursive type with other arguments each time. Beyond it: the rest is assignable, and no subtype. */
export const MAX_UNFOLDINGS = 2;
/** Depth to which types are compared for overlap. Beyond it: they are taken to overlap. */
export const MAX_DISJOINTNESS_DEPTH = 6;
/** Depth of the arguments of an alias that wraps its own. Beyond it: it is `Divergent`. */
export const MAX_ALIAS_NESTING = 12;
/** Aliases that name one another in a chain. Beyond it: the type is `Unknown`. */
export const MAX_ALIAS_CHAIN = 32;
/** Depth of aliased unions that an intersection opens. Beyond it: deeper ones are left closed. */
export const MAX_ALIAS_DEPTH = 8;
/** Depth of tuples whose equality is decided. Beyond it: it may be either. */
export const MAX_EQUALITY_DEPTH = 4;
/** Depth of tuples whose elements' comparison is checked. Beyond it: the result is `bool`. */
export const MAX_COMPARISON_DEPTH = 8;

// # Modules and frameworks

/**
 * Re-exports followed without inference, for a known class or an auto-import.
 * Beyond it: the name is not found that way.
 */
export const MAX_REEXPORTS = 8;
/** Virtual environments that extend one another. Beyond it: further ones are not searched. */
export const MAX_EXTENDED_ENVIRONMENTS = 8;
/** Aliases followed to a Pydantic field's `Annotated` metadata. Beyond it: the metadata is not seen. */
export const MAX_METADATA_HOPS = 8;
/** Depth of a Pydantic field's type whose coercions are modelled. Beyond it: deeper parts take anything. */
export const MAX_COERCION_DEPTH = 4;
/** Django relations followed to a primary key. Beyond it: the key's type is not known. */
export const MAX_KEY_HOPS = 8;
/** Depth of the packages searched for Django's models. Beyond it: deeper ones are not searched. */
export const MAX_PACKAGE_DEPTH = 6;
/** Folders searched for a project's words and subclasses. Beyond it: the deepest ones are left out. */
export const MAX_INDEXED_FOLDERS = 30_000;
/** Definitions followed back from a value of unknown type, before a misspelling on it is reported. Beyond it: it is not reported. */
export const MAX_TRACED_DEFINITIONS = 200;

// # Messages

/** Members of a union shown in a message. Beyond it: the rest are counted. */
export const MAX_UNION_MEMBERS = 5;
/** Literals shown in full in a message. Beyond it: the list is shortened like a union. */
export const MAX_SHOWN_LITERALS = 7;
/** Signatures shown inside one another. Beyond it: the innermost is abbreviated. */
export const MAX_NESTED_FUNCTIONS = 4;
/** Characters of one type in a message. Beyond it: its inner parts and the ends of its lists become `...`. */
export const MAX_SHOWN_TYPE_LENGTH = 90;
/** Characters of one signature in a note. Beyond it: it is shortened like a type. */
export const MAX_SHOWN_SIGNATURE_LENGTH = 150;
/** Characters of a message in the concise format, other than a revealed type. Beyond it: the message is cut off. */
export const MAX_CONCISE_MESSAGE_LENGTH = 250;
/** Diagnostics of one rule on the very same code. Beyond it: the rest are left out. */
export const MAX_REPORTS_ON_ONE_SPAN = 4;
/** Missing parameters named in a message. Beyond it: the rest are counted. */
export const LISTED_PARAMETERS = 6;
/** Overloads listed under a failed call, besides the closest. Beyond it: the rest are counted. */
export const LISTED_OVERLOADS = 5;
/** Search paths listed under an import that is not found. Beyond it: the rest are counted. */
export const MAX_LISTED_PATHS = 8;

// # Editor

/** Items in one list of completions. Beyond it: the list is marked incomplete. */
export const MAX_COMPLETIONS = 1000;
/** Results of a search for symbols. Beyond it: the rest are left out. */
export const MAX_SEARCH_RESULTS = 1000;
/** Imports offered for one name. Beyond it: the rest are left out. */
export const MAX_IMPORT_FIXES = 10;
/** Names offered for one that is misspelt. Beyond it: the rest are left out. */
export const MAX_NEAR_MISSES = 3;
/** Existing modules offered as the destination of a definition. Beyond it: the rest are left out. */
export const MAX_MOVE_DESTINATIONS = 5;
/** Depth of the namespace packages indexed for auto-import. Beyond it: deeper ones are not offered. */
export const MAX_NAMESPACE_DEPTH = 2;
/** Stubs passed on the way to a definition's source. Beyond it: navigation stops at the stub. */
export const MAX_STUB_HOPS = 4;
/** Unannotated functions and variables looked through for one answer. Beyond it: the type stays `Unknown`. */
export const MAX_GUESS_DEPTH = 8;
/** Folders that Tyto itself watches. Beyond it: changes in further ones are not noticed, and a warning says so. */
export const MAX_WATCHED_FOLDERS = 20_000;
