; The high half of a signed product is that of the unsigned one, corrected by each sign.
(set-logic QF_BV)
(declare-const a (_ BitVec 32))
(declare-const b (_ BitVec 32))
(define-fun high ((x (_ BitVec 64)) (y (_ BitVec 64))) (_ BitVec 32) ((_ extract 63 32) (bvmul x y)))
(define-fun signed () (_ BitVec 32) (high ((_ sign_extend 32) a) ((_ sign_extend 32) b)))
(define-fun unsigned () (_ BitVec 32) (high ((_ zero_extend 32) a) ((_ zero_extend 32) b)))
(define-fun if-negative ((x (_ BitVec 32)) (y (_ BitVec 32))) (_ BitVec 32) (ite (bvslt x #x00000000) y #x00000000))

; No input contradicts that.
(push 1)
(assert (distinct signed (bvsub unsigned (bvadd (if-negative a b) (if-negative b a)))))
(check-sat)
(pop 1)

; Without the corrections, -1 times -1 does.
(assert (and (distinct signed unsigned) (= a b #xffffffff)))
(check-sat)
(get-value (signed unsigned))
