// The spec language. docs/specs.md is its reference.
grammar Spec;

file : item* EOF ;

item
  : keep                                                                             # KeepItem
  | 'import' (STRING | NAME)                                                         # ImportItem
  | 'const' NAME '=' expr                                                            # ConstItem
  | 'define' NAME ('(' (parameter (',' parameter)*)? ')')? (':' | '=') expr          # DefineItem
  | kind=('safety' | 'liveness' | 'reachable') label keep? STRING? keep? ':' expr    # PropertyItem
  ;

keep : 'keep' duration ;

parameter : sort=NAME? variable ;

// The order of the alternatives is the order of precedence.
expr
  : expr '.' word                                                  # Member
  | expr '[' expr ']'                                              # Index
  | op=('-' | '~') expr                                            # Prefix
  | expr op=('*' | '/' | '%') expr                                 # Infix
  | expr op=('+' | '-') expr                                       # Infix
  | expr op=('<<' | '>>') expr                                     # Infix
  | expr op='&' expr                                               # Infix
  | expr op='^' expr                                               # Infix
  | expr op='|' expr                                               # Infix
  | expr (op=('==' | '!=' | '<' | '<=' | '>' | '>=' | 'before' | 'concurrent') | negated='not'? op='in') expr
                                                                   # Comparison
  | op='not' expr                                                  # Prefix
  | expr op='and' expr                                             # Infix
  | expr op='or' expr                                              # Infix
  | <assoc=right> expr op='implies' expr                           # Infix
  | quantifier=('each' | 'last') matches 'has' expr                # Quantified
  | quantifier='some' matches ('has' expr)?                        # Quantified
  | quantifier='no' matches                                        # Quantified
  | 'within' duration expr                                         # Within
  | 'finally' expr                                                 # Finally
  | NAME '(' (argument (':' matches | (',' argument)*))? ')'       # Call
  | '(' expr ')'                                                   # Group
  | '[' (expr (',' expr)*)? ']'                                    # ListOf
  | value=(INTEGER | DECIMAL | DURATION | STRING | 'true' | 'false' | 'null')
                                                                   # Literal
  | variable                                                       # Name
  ;

argument : message | expr ;

matches : clause (',' clause)* ('where' expr)? ;

clause
  : variable 'in' expr                                             # InClause
  | node (message | lifecycle | NAME fields) suffix*               # EventClause
  ;

message : kind=('sent' | 'received' | 'did') (type fields | bare) ;

bare : NAME | STRING ;

lifecycle : kind=('started' | 'stopped' | 'fault') fields? ;

suffix : op=('to' | 'from' | 'as') node | op='on' label ;

fields : '(' (field (',' field)*)? ')' ;

field : label ('.' label | '[' INTEGER ']')* (':' expr)? ;

type : label ('.' label)* | INTEGER ;

label : STRING | word ('-' (word | INTEGER))* ;

node : variable | STRING ;

duration : DURATION | NAME | '(' expr ')' ;

// These keywords are free as variables, since the place always tells which is meant.
variable
  : NAME | 'sent' | 'received' | 'did' | 'started' | 'stopped' | 'fault'
  | 'to' | 'from' | 'on' | 'as' | 'before' | 'concurrent' | 'last'
  ;

// All keywords are free as the names of types, fields, channels and properties.
word
  : variable | 'each' | 'some' | 'no' | 'has' | 'where' | 'within' | 'finally' | 'in'
  | 'and' | 'or' | 'not' | 'implies' | 'true' | 'false' | 'null'
  | 'safety' | 'liveness' | 'reachable' | 'keep' | 'const' | 'define' | 'import'
  ;

DURATION : DIGITS ('.' DIGITS)? ('us' | 'ms' | 's' | 'm' | 'h' | 'd') ;
INTEGER : DIGITS | '0' [xX] [0-9a-fA-F] [0-9a-fA-F_]* ;
DECIMAL : DIGITS '.' DIGITS ([eE] [+-]? DIGITS)? | DIGITS [eE] [+-]? DIGITS ;
STRING : '"' (~["\\\n] | '\\' ~'\n')* '"' ;
NAME : LETTER (LETTER | [\p{Nd}\p{M}])* ;

COMMENT : '#' ~'\n'* -> skip ;
SPACE : [\p{White_Space}]+ -> skip ;

// No rule takes these. They let the parser, not the lexer, word each error.
BAD_NUMBER : DIGITS ('.' DIGITS)? LETTER (LETTER | [0-9])* ;
BAD_OPERATOR : '&&' | '||' | '=>' | '->' | '//' | '/*' | '<>' | '===' ;
BAD_CHARACTER : . ;

fragment DIGITS : [0-9] [0-9_]* ;
fragment LETTER : [\p{L}_$] ;
