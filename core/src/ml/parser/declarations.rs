//! Types, and the declarations about generated code: `type`, `constructor` and `candidates`.

use std::rc::Rc;

use super::{Parsed, Parser, too_deep};
use crate::ml::lexer::Token;
use crate::ml::syntax::{CODE, Constructor, ConstructorId, Form, Type};
use crate::ml::{DEEPEST, Dialect};
use crate::source::{Fault, nearest, plural, quoted};

const CONSTRUCTOR: &str =
    "write `constructor Max : int * int -> int`, with `|` before each further type";

impl Parser<'_> {
    /// `constructor` and `candidates` are keywords only where no variable has the name.
    pub fn is_at_declaration(&self) -> bool {
        let keywords = ["type", "constructor", "candidates"];
        let keywords =
            if self.program.dialect == Dialect::Generator { &keywords[..] } else { &keywords[..1] };
        self.is("exception")
            || self.token() == Token::Name
                && keywords.contains(&self.word())
                && self.lookup(self.word()).is_none()
    }

    /// Reads a declaration, if one comes next.
    pub fn declaration(&mut self) -> Parsed<bool> {
        if !self.is_at_declaration() {
            return Ok(false);
        }
        let start = self.span();
        match self.advance() {
            "exception" => self.exception_declaration()?,
            "type" if self.program.dialect != Dialect::Generator => {
                return Err(self.unsupported(start, "type definitions"));
            }
            "type" => self.type_declaration()?,
            "constructor" => self.constructor_declaration()?,
            _ => {
                let types = self.candidates()?;
                self.program.candidates.get_or_insert_default().extend(types);
            }
        }
        self.eat(";;");
        Ok(true)
    }

    /// `type string`, `type 'a option` or `type ('a, 'b) either`.
    fn type_declaration(&mut self) -> Parsed<()> {
        let mut arity = 0;
        while matches!(self.token(), Token::TypeVariable | Token::Word("(" | "," | ")")) {
            arity += usize::from(self.token() == Token::TypeVariable);
            self.advance();
        }
        if self.token() != Token::Name {
            return Err(
                self.unexpected("the name of a type", "write `type string` or `type 'a option`")
            );
        }
        let name = self.advance();
        self.program.type_names.push((name.into(), arity));
        if self.is("=") { Err(self.unsupported(self.span(), "type definitions")) } else { Ok(()) }
    }

    fn constructor_declaration(&mut self) -> Parsed<()> {
        if self.token() != Token::Constructor {
            return Err(self.unexpected("a name with a capital", CONSTRUCTOR));
        }
        let (span, name): (_, Rc<str>) = (self.span(), self.advance().into());
        self.expect(":", CONSTRUCTOR)?;
        let mut signatures = vec![self.signature()?];
        while self.eat("|") {
            let (start, signature) = (self.span(), self.signature()?);
            if signature.0.len() != signatures[0].0.len() {
                let message = format!(
                    "the first type of {} has {}",
                    quoted(&name),
                    plural(signatures[0].0.len(), "argument")
                );
                return Err(Fault::error(
                    self.since(start),
                    message,
                    "give every type of a constructor as many",
                )
                .into());
            }
            signatures.push(signature);
        }
        let form = Form::Plain(signatures[0].0.len());
        let id = self.program.constructors.push(Constructor {
            name: Rc::clone(&name),
            form,
            signatures,
        });
        if self.scope.constructors.insert(Rc::clone(&name), id).is_some() {
            return Err(Fault::error(
                span,
                format!("there already is a constructor {}", quoted(&name)),
                "give this one another name",
            )
            .into());
        }
        Ok(())
    }

    /// `a * b -> c`, or `c` alone. A constant that is a function has its type in brackets.
    fn signature(&mut self) -> Parsed<(Vec<Type>, Type)> {
        let (start, mut args) = (self.span(), self.separated("*", Self::applied_type)?);
        let result = match args.len() {
            _ if self.eat("->") => self.r#type()?,
            1 => args.remove(0),
            _ => Type::new("*", std::mem::take(&mut args)),
        };
        if self.is("&") || result.is("&") {
            return Err(Fault::error(
                self.since(start),
                "the result cannot be an intersection",
                CONSTRUCTOR,
            )
            .into());
        }
        Ok((args, result))
    }

    pub fn constructor(&mut self) -> Parsed<ConstructorId> {
        let (span, name) = (self.span(), self.advance());
        self.scope.constructors.get(name).copied().ok_or_else(|| {
            let hint = match nearest(name, self.scope.constructors.keys().map(|name| &**name)) {
                Some(other) => format!("did you mean {}?", quoted(other)),
                None => format!("declare it first: `constructor {name} : int -> int`"),
            };
            Fault::error(span, format!("there is no constructor {}", quoted(name)), hint).into()
        })
    }

    pub fn candidates(&mut self) -> Parsed<Vec<Type>> {
        self.separated(",", |parser| {
            let (start, candidate) = (parser.span(), parser.r#type()?);
            if candidate.has(&Type::is_variable) {
                return Err(Fault::error(
                    parser.since(start),
                    "a candidate cannot have a variable",
                    "list each instance that is needed",
                )
                .into());
            }
            Ok(candidate)
        })
    }

    pub fn r#type(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            if parser.is_at_forall() {
                return parser.forall();
            }
            let mut conjuncts = parser.separated("&", |parser| {
                Ok(joined("*", parser.separated("*", Self::applied_type)?))
            })?;
            if conjuncts.len() > 1 && parser.program.dialect != Dialect::Generator {
                return Err(parser.unsupported(parser.span(), "intersection types"));
            }
            conjuncts.sort();
            conjuncts.dedup();
            let from = joined("&", conjuncts);
            Ok(if parser.eat("->") { Type::new("->", [from, parser.r#type()?]) } else { from })
        })
    }

    fn separated(
        &mut self,
        separator: &'static str,
        part: fn(&mut Self) -> Parsed<Type>,
    ) -> Parsed<Vec<Type>> {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    /// `int`, `'a list list`, `(a -> b)` or `(a, b) either`.
    fn applied_type(&mut self) -> Parsed<Type> {
        const HINT: &str = "a type is such as `int`, `code list` or `int -> bool`";
        let (start, mut args) = (self.span(), Vec::new());
        if self.token() == Token::TypeVariable {
            args.push(Type::new(self.advance(), []));
        } else if self.program.dialect == Dialect::Staged && (self.is("<") || self.is(".<")) {
            args.push(self.code_type()?);
        } else if self.eat("(") {
            args = self.separated(",", Self::r#type)?;
            self.close(")", start)?;
        }
        while self.token() == Token::Name && !self.is_at_declaration() {
            let (span, name) = (self.span(), self.advance());
            let known = self.program.type_names.iter().rfind(|(known, _)| &**known == name);
            let Some(&(_, arity)) = known else {
                if self.program.dialect != Dialect::Generator {
                    return Err(
                        self.unsupported(span, &format!("values of the type {}", quoted(name)))
                    );
                }
                return Err(Fault::error(
                    span,
                    format!("there is no type {}", quoted(name)),
                    format!("declare it first: `type {name}`"),
                )
                .into());
            };
            if arity != args.len() {
                return Err(Fault::error(
                    span,
                    format!("the type {} takes {}", quoted(name), plural(arity, "parameter")),
                    HINT,
                )
                .into());
            }
            args = vec![Type::new(
                if (name, arity) == ("code", 1) && self.program.dialect == Dialect::Staged {
                    CODE
                } else {
                    name
                },
                args,
            )];
            if self.depth + args[0].size() > 2 * DEEPEST {
                return Err(too_deep(span));
            }
        }
        if args.len() == 1 { Ok(args.remove(0)) } else { Err(self.unexpected("a type", HINT)) }
    }
}

fn joined(operator: &str, mut parts: Vec<Type>) -> Type {
    if parts.len() == 1 { parts.remove(0) } else { Type::new(operator, parts) }
}
