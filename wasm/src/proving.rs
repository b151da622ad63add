//! The derivations of a certificate, which is kept so that a second goal needs no second search.

use horseplay_core::views::{self, CertificateView};
use horseplay_core::{Engine, Language, Options, Source, check};

use crate::limits::Limits;

#[derive(Default)]
pub struct Proving {
    proof: Option<Proof>,
}

struct Proof {
    text: String,
    engine: Engine,
    certificate: Source,
}

impl Proving {
    pub fn derive(
        &mut self,
        text: String,
        engine: Engine,
        goal: u32,
        limit: u32,
        limits: &mut Limits,
    ) -> Result<CertificateView, String> {
        let source = crate::source(&text, Language::Scheme);
        let proof = match self.proof.take().filter(|it| it.text == text && it.engine == engine) {
            Some(proof) => proof,
            None => {
                let mut options = Options::default();
                options.engine = engine;
                options.certificate = true;
                let report = check(&source, &options, limits);
                let certificate = Source::new(&report.certificate.ok_or(report.summary)?);
                Proof { text, engine, certificate }
            }
        };
        views::certificate(&source, &self.proof.insert(proof).certificate, goal, limit, limits)
    }
}
