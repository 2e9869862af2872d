use tagcut_project::internal::Outcome;
use tagcut_render::Findings;
use tagcut_serve::internal::Options;

use crate::args::{self, CommonArgs, Format};
use crate::printer::{Printer, Stream};

pub(super) fn run(args: &args::Serve, common: &CommonArgs, findings: &mut Findings) -> Outcome {
    let printer = Printer::new(common);
    let options = Options {
        settings: common.settings(&args.schema.paths),
        selection: args.filter.selection(),
        upstream: args.upstream.clone(),
        listen: args.listen.clone(),
        observe: args.observe,
        record: args.record.clone(),
        logs_json: common.format == Format::Json,
        // A log that cannot be written must not stop the proxy.
        print: Box::new(move |findings| drop(printer.print(findings, Stream::Error))),
    };
    tagcut_serve::internal::run(options, findings)
}
