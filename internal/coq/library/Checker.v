(* The checker for isolation certificates, and its soundness.

   Four tests, all in exact arithmetic, establish the claim:
   - [factored]: p is not zero, and is a constant times a product of powers f^m;
   - [located]: a disc of multiplicity m contains an inclusion disc of an f
     with exponent m, so it holds a root of p of multiplicity at least m;
   - [separated]: the discs are pairwise disjoint, so these roots are distinct;
   - [counted]: the multiplicities reach the degree, so p has no other root,
     and no multiplicity is larger than claimed. *)

From Coq Require Import QArith.
From Bignums Require Import BigQ.
From mathcomp Require Import all_ssreflect ssralg ssrnum poly polydiv.
From Weyl Require Import Numbers Inclusion Gaussian.
Import Order.TTheory GRing.Theory Num.Theory.

Set Implicit Arguments.
Unset Strict Implicit.

Record factor := Factor { exponent : nat; base : seq gaussian }.
Record point := Point { numerator : gaussian; denominator : bigQ }.

Section Tests.
Local Open Scope bigQ_scope.

Definition product := foldr (fun f => pmul (ppow (base f) (exponent f))) [:: gone].

Definition factored p constant factors :=
  ~~ all gis_zero p &&
  all gis_zero (padd p (popp (pscale constant (product factors)))).

Record ball := Ball { ball_center : gaussian; ball_radius : bigQ }.
Definition ball_of d := Ball (gcomplex (re d) (im d)) (BigQ.of_Q (radius d)).

(* sqrt a + sqrt b <= sqrt c *)
Definition sqrt_sum_le a b c :=
  let gap := c - (a + b) in qle 0 gap && qle (qnat 4 * (a * b)) (BigQ.square gap).

(* |z - center| + n |f/f' (z)| <= radius, multiplied through by |f'(z)|. *)
Definition includes b f '(Point w s) :=
  let: (_, value, slope) := peval f w s in
  let z := gscale (BigQ.inv s) w in
  let slope2 := gnorm2 slope in
  [&& ~~ BigQ.eq_bool s 0, ~~ gis_zero slope, qle 0 (ball_radius b)
    & sqrt_sum_le (gdist2 z (ball_center b) * slope2)
                  (BigQ.square (qnat (size f).-1) * gnorm2 value)
                  (BigQ.square (ball_radius b) * slope2)].

(* The only root of f in the ball is real: it is the center, or else its
   conjugate is a root of f in the ball too. *)
Definition symmetric b f :=
  gis_real (ball_center b) && (BigQ.eq_bool (ball_radius b) 0 || all gis_real f).

Definition holds_root d z f :=
  if exponent f == multiplicity d then
    [&& (0 < multiplicity d)%nat, includes (ball_of d) (base f) z
      & marked_real d ==> symmetric (ball_of d) (base f)]
  else false.

Fixpoint located factors discs points :=
  match discs, points with
  | [::], _ => true
  | d :: discs', z :: points' =>
      has (holds_root d z) factors && located factors discs' points'
  | _, [::] => false
  end.

Definition apart a b :=
  ~~ qle (gdist2 (ball_center a) (ball_center b))
         (BigQ.square (ball_radius a + ball_radius b)).

Definition separated discs := pairwise apart (map ball_of discs).

Definition counted (p : seq gaussian) discs :=
  (size p <= (sumn (map multiplicity discs)).+1)%nat.

End Tests.

Local Open Scope ring_scope.

Section Soundness.
Variable C : numClosedFieldType.
Implicit Types (x y : C) (d : disc).
Local Notation pval := (@pval C).

Let within b x := `|x - gval (ball_center b)| <= qval (ball_radius b).
Let inside d x := `|x - complex (re d) (im d)| <= rational (radius d).

Lemma within_ball_of d x : within (ball_of d) x = inside d x.
Proof. by rewrite /within gval_complex qval_of_Q. Qed.

Lemma factored_sound p constant factors : factored p constant factors ->
  pval p != 0 /\ forall f, List.In f factors -> pval (base f) ^+ exponent f %| pval p.
Proof.
rewrite /factored -!(@pval_eq0 C) pvalD pvalN pvalZ subr_eq0 => /andP[p_neq0 /eqP pE].
split=> // f f_in; rewrite {p_neq0}pE -mul_polyC dvdp_mull //.
elim: factors f_in => // g factors IH; rewrite pvalM pvalX => -[->|/IH].
  exact: dvdp_mulIl.
exact: dvdp_mull.
Qed.

Lemma sqrt_sum_le_sound (a b c : bigQ) (u v w : C) : sqrt_sum_le a b c ->
  qval a = u ^+ 2 -> qval b = v ^+ 2 -> qval c = w ^+ 2 ->
  0 <= u -> 0 <= v -> 0 <= w -> u + v <= w.
Proof.
rewrite /sqrt_sum_le !(@qleE C) qval0 qval_square qvalB qvalD !qvalM qval_nat mulr_natl.
move=> /andP[gap square] aE bE cE *; rewrite aE bE cE in gap square.
exact: ler_add_squares.
Qed.

Lemma includes_sound b f z : includes b f z -> exists2 x, root (pval f) x & within b x.
Proof.
case: z => w s; rewrite /includes; set z := gscale _ w; set n := _.-1.
have := @pevalP C f w s (gval z); case: peval => [[t value] slope] evalP.
rewrite (@qeqE C) (@gis_zeroE C) (@qleE C) qval0.
case/and4P=> s_neq0 slope_neq0 radius_ge0 /sqrt_sum_le_sound fits.
have [|t_neq0 valueE slopeE] := evalP _ s_neq0; first by rewrite gvalZ qvalV mulVKf.
have [||x root_x near] := @inclusion_disc C (pval f) n (gval z).
- exact: leq_trans (size_pval f) (leqSpred _).
- by move: slope_neq0; rewrite slopeE mulf_eq0 => /norP[].
exists x => //; apply: le_trans (ler_dist_add (gval z) _ _) _.
rewrite -(@ler_pmul2r _ `|gval slope|) ?normr_gt0 // mulrDl addrC.
apply: le_trans (fits (`|gval z - gval (ball_center b)| * `|gval slope|)
                      (n%:R * `|gval value|) _ _ _ _ _ _ _);
  try by apply: mulr_ge0.
- rewrite ler_add2l distrC valueE slopeE !(normrM (qval t)).
  by rewrite mulrCA [X in _ <= X]mulrCA ler_wpmul2l.
- by rewrite qvalM gdist2E gnorm2E exprMn.
- by rewrite qvalM qval_square qval_nat gnorm2E [RHS]exprMn.
- by rewrite qvalM qval_square gnorm2E [RHS]exprMn.
Qed.

Lemma symmetric_sound b f x :
  symmetric b f -> root (pval f) x -> within b x -> root (pval f) x^* && within b x^*.
Proof.
rewrite /symmetric (@gis_realE C) (@qeqE C) qval0 /within.
case/andP=> /conj_Creal real_center /orP[/eqP->|real_f] root_x near.
  by move: (near); rewrite normr_le0 subr_eq0 => /eqP xE; rewrite xE real_center -xE root_x {2}xE.
by rewrite rootE pval_conj // conjC_eq0 -rootE root_x -real_center -rmorphB norm_conjC.
Qed.

Lemma apart_sound a b x : apart a b -> within a x -> within b x -> False.
Proof.
rewrite /apart (@qleE C) gdist2E qval_square qvalD => /negP far in_a in_b; apply: far.
have near : `|gval (ball_center a) - gval (ball_center b)|
            <= qval (ball_radius a) + qval (ball_radius b) :> C.
  by apply: le_trans (ler_dist_add x _ _) _; rewrite distrC ler_add.
by rewrite !expr2 ler_pmul.
Qed.

Lemma separated_sound discs : separated discs -> forall i j d e x,
  List.nth_error discs i = Some d -> List.nth_error discs j = Some e ->
  inside d x -> inside e x -> i = j.
Proof.
have head_apart d ds j e x : all (apart (ball_of d)) (map ball_of ds) ->
    List.nth_error ds j = Some e -> inside d x -> inside e x -> False.
  elim: ds j => [|d' ds IH] [|j] // /andP[far rest]; last exact: IH.
  by case=> <-; rewrite -!within_ball_of; apply: apart_sound.
elim: discs => [_ []|d0 ds IH /andP[far rest] [|i] [|j] d e x] //.
- by case=> <- at_j in_d /(head_apart _ _ _ _ _ far at_j in_d).
- by move=> at_i [<-] in_d /(head_apart _ _ _ _ _ far at_i) /(_ in_d).
- by move=> at_i at_j in_d /(IH rest _ _ _ _ _ at_i at_j in_d) ->.
Qed.

Lemma located_in factors discs points d : located factors discs points ->
  List.In d discs -> exists z, exists2 f, List.In f factors & holds_root d z f.
Proof.
elim: discs points => [|e discs IH] [|z points] // /andP[holds /IH {}IH] [<-|//].
exists z; elim: factors holds {IH} => // f factors IH /orP[|/IH[g]].
  by exists f => //; left.
by exists g => //; right.
Qed.

Variables (p : seq gaussian) (constant : gaussian) (factors : seq factor).
Variables (discs : seq disc) (points : seq point).
Hypothesis is_factored : factored p constant factors.
Hypothesis is_located : located factors discs points.
Hypothesis is_separated : separated discs.
Hypothesis is_counted : counted p discs.

Lemma disc_has_root d : List.In d discs -> exists x,
  [/\ inside d x, root (pval p) x, ('X - x%:P) ^+ multiplicity d %| pval p
    & marked_real d -> root (pval p) x^* && inside d x^*].
Proof.
case/(located_in is_located) => z [f /(factored_sound is_factored).2].
rewrite /holds_root; case: eqP => // -> power_dvd.
case/and3P=> m_gt0 /includes_sound[x root_x near] /implyP real_d.
have lift : forall y, root (pval (base f)) y -> root (pval p) y.
  move=> y; rewrite -!dvdp_XsubCl => /(dvdp_exp m_gt0) y_dvd.
  exact: dvdp_trans power_dvd.
exists x; rewrite -!within_ball_of; split=> //; first exact: lift.
  by apply: dvdp_trans power_dvd; rewrite dvdp_exp2r // dvdp_XsubCl.
by move/real_d/symmetric_sound/(_ root_x near) => /andP[/lift-> ->].
Qed.

Theorem isolation (P : {poly C}) : pval p = P ->
  [/\ forall x, root P x -> exists2 d, List.In d discs & inside d x,
      forall d, List.In d discs -> exists x,
        [/\ inside d x, root P x, forall y, inside d y -> root P y -> y = x,
            exists2 q, P = ('X - x%:P) ^+ multiplicity d * q & ~~ root q x
          & marked_real d -> x \is Num.real]
    & forall i j d e x,
        List.nth_error discs i = Some d -> List.nth_error discs j = Some e ->
        inside d x -> inside e x -> i = j].
Proof.
move=> <-; pose d0 := Disc 0 0 0 0 false; pose D (i : 'I_(size discs)) := nth d0 discs i.
have D_at (i : 'I__) : List.nth_error discs i = Some (D i).
  by case: i => i; rewrite /D /=; elim: discs i => [|d ds IH] [|i] //= /IH.
have D_in i : List.In (D i) discs by apply: List.nth_error_In (D_at i).
have D_onto d : List.In d discs -> exists i, d = D i.
  case/(List.In_nth_error discs d) => i at_i; suff lt_i : (i < size discs)%nat.
    by exists (Ordinal lt_i); move: (D_at (Ordinal lt_i)); rewrite at_i => -[].
  by apply/ssrnat.ltP/List.nth_error_Some; rewrite at_i.
have same_disc i j x : inside (D i) x -> inside (D j) x -> i = j.
  by move=> in_i /(separated_sound is_separated (D_at i) (D_at j) in_i) /val_inj.
have /fin_all_exists[r rP] := fun i => disc_has_root (D_in i).
have r_inside i : inside (D i) (r i) by case: (rP i).
have distinct : injective r.
  by move=> i j same; apply: (same_disc _ _ (r i)); rewrite // same.
have divides i : ('X - (r i)%:P) ^+ multiplicity (D i) %| pval p by case: (rP i).
have enough : (size (pval p) <= (\sum_i multiplicity (D i)).+1)%nat.
  apply: leq_trans (size_pval p) _.
  by move: is_counted; rewrite /counted sumnE big_map (big_nth d0) big_mkord.
have [p_neq0 _] := factored_sound is_factored.
have only := no_other_root p_neq0 distinct divides enough.
split; [by move=> x /only[i ->]; exists (D i) | | exact: separated_sound].
move=> d /D_onto[i ->]; have [_ root_i _ real_i] := rP i.
have unique y : inside (D i) y -> root (pval p) y -> y = r i.
  by move=> in_i /only[j yE]; rewrite yE (same_disc i j y) // yE.
exists (r i); split=> //; first exact: (exact_multiplicity p_neq0 distinct divides enough).
by case/real_i/andP=> root_conj /unique/(_ root_conj)/CrealP.
Qed.

End Soundness.
