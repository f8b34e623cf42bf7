//! The `rekiln_` functions, as DataFusion sees them.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use datafusion::{
    arrow::datatypes::{DataType, Field, FieldRef},
    common::{ScalarValue, exec_err, internal_err, plan_datafusion_err, plan_err},
    error::{DataFusionError, Result},
    logical_expr::{
        ColumnarValue, Expr, ReturnFieldArgs, ScalarFunctionArgs, ScalarUDF, ScalarUDFImpl, Signature, Volatility, lit,
        simplify::{ExprSimplifyResult, SimplifyContext},
    },
};

use super::{catalog::Patterns, operation::Operation};

/// One operation on the patterns of this process.
#[derive(Clone, Debug)]
pub(super) struct Function {
    operation: Operation,
    pub(super) patterns: Patterns,
    signature: Signature,
}

impl Function {
    pub(super) fn udf(operation: Operation, patterns: &Patterns) -> ScalarUDF {
        let signature = Signature::user_defined(Volatility::Immutable);
        ScalarUDF::new_from_impl(Function { operation, patterns: patterns.clone(), signature })
    }

    /// The name of the pattern, given the second argument if that is a literal.
    fn reference<'a>(&self, argument: Option<&'a ScalarValue>) -> Result<&'a str> {
        let reference = argument.and_then(ScalarValue::try_as_str).flatten();
        reference.ok_or_else(|| plan_datafusion_err!("the name of a pattern is missing; {}", self.operation.usage()))
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.operation == other.operation && self.patterns.is_same(&other.patterns)
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.operation.hash(state);
    }
}

impl ScalarUDFImpl for Function {
    fn name(&self) -> &str {
        self.operation.name()
    }

    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn coerce_types(&self, given: &[DataType]) -> Result<Vec<DataType>> {
        let (counts, third) = self.operation.arguments();
        if !counts.contains(&given.len()) {
            return plan_err!("the number of arguments is wrong; {}", self.operation.usage());
        }
        // The text is left as it is, so that a dictionary stays one. The name must stay a literal.
        Ok(given[..2].iter().cloned().chain([third]).take(given.len()).collect())
    }

    fn return_type(&self, _: &[DataType]) -> Result<DataType> {
        internal_err!("the type of {} depends on its pattern, and is given by return_field_from_args", self.name())
    }

    fn return_field_from_args(&self, arguments: ReturnFieldArgs<'_>) -> Result<FieldRef> {
        let reference = self.reference(arguments.scalar_arguments.get(1).copied().flatten())?;
        let (entry, text) = (self.patterns.named(reference).map_err(DataFusionError::Plan)?, &arguments.arg_fields[0]);
        // These are the rules of `~` and of the `regexp_` functions, which a rewritten plan must keep.
        let is_nullable = self.operation != Operation::Like || text.is_nullable();
        Ok(Arc::new(Field::new(self.name(), self.operation.result_type(entry, text.data_type())?, is_nullable)))
    }

    /// Adds the fingerprint to a bare name, before the plan can leave this process.
    fn simplify(&self, mut arguments: Vec<Expr>, _: &SimplifyContext) -> Result<ExprSimplifyResult> {
        let reference = self.reference(arguments.get(1).and_then(Expr::as_literal))?;
        let entry = self.patterns.named(reference).map_err(DataFusionError::Plan)?;
        if reference == entry.pinned {
            return Ok(ExprSimplifyResult::Original(arguments));
        }
        arguments[1] = lit(&entry.pinned);
        Ok(ExprSimplifyResult::Simplified(ScalarUDF::new_from_impl(self.clone()).call(arguments)))
    }

    fn invoke_with_args(&self, call: ScalarFunctionArgs) -> Result<ColumnarValue> {
        let (text, name, third) = match call.args.as_slice() {
            [text, ColumnarValue::Scalar(name)] => (text, name, None),
            [text, ColumnarValue::Scalar(name), ColumnarValue::Scalar(third)] => (text, name, Some(third)),
            _ => return exec_err!("an argument differs from row to row; {}", self.operation.usage()),
        };
        let entry = self.patterns.named(self.reference(Some(name))?).map_err(DataFusionError::Execution)?;
        if third.is_some_and(ScalarValue::is_null) {
            return Ok(ColumnarValue::Scalar(call.return_type().try_into()?));
        }
        Ok(match text {
            ColumnarValue::Array(column) => ColumnarValue::Array(self.operation.run(entry, column, third)?),
            ColumnarValue::Scalar(value) => {
                let column = self.operation.run(entry, &value.to_array()?, third)?;
                ColumnarValue::Scalar(ScalarValue::try_from_array(&column, 0)?)
            }
        })
    }
}
