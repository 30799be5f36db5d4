module adder (input [3:0] a, b, output [4:0] y, inout VDD, VSS);
  wire [3:1] c, p, g, t;
  HA first (.A(a[0]), .B(b[0]), .S(y[0]), .CO(c[1]), .VDD(VDD), .VSS(VSS));
  XOR2 half1 (.A(a[1]), .B(b[1]), .Y(p[1]), .VDD(VDD), .VSS(VSS));
  XOR2 sum1 (.A(p[1]), .B(c[1]), .Y(y[1]), .VDD(VDD), .VSS(VSS));
  NAND2 both1 (.A(a[1]), .B(b[1]), .Y(g[1]), .VDD(VDD), .VSS(VSS));
  NAND2 pass1 (.A(p[1]), .B(c[1]), .Y(t[1]), .VDD(VDD), .VSS(VSS));
  NAND2 carry1 (.A(g[1]), .B(t[1]), .Y(c[2]), .VDD(VDD), .VSS(VSS));
  XOR2 half2 (.A(a[2]), .B(b[2]), .Y(p[2]), .VDD(VDD), .VSS(VSS));
  OR2 sum2 (.A(p[2]), .B(c[2]), .Y(y[2]), .VDD(VDD), .VSS(VSS));
  NAND2 both2 (.A(a[2]), .B(b[2]), .Y(g[2]), .VDD(VDD), .VSS(VSS));
  NAND2 pass2 (.A(p[2]), .B(c[2]), .Y(t[2]), .VDD(VDD), .VSS(VSS));
  NAND2 carry2 (.A(g[2]), .B(t[2]), .Y(c[3]), .VDD(VDD), .VSS(VSS));
  XOR2 half3 (.A(a[3]), .B(b[3]), .Y(p[3]), .VDD(VDD), .VSS(VSS));
  XOR2 sum3 (.A(p[3]), .B(c[3]), .Y(y[3]), .VDD(VDD), .VSS(VSS));
  NAND2 both3 (.A(a[3]), .B(b[3]), .Y(g[3]), .VDD(VDD), .VSS(VSS));
  NAND2 pass3 (.A(p[3]), .B(c[3]), .Y(t[3]), .VDD(VDD), .VSS(VSS));
  NAND2 carry3 (.A(g[3]), .B(t[3]), .Y(y[4]), .VDD(VDD), .VSS(VSS));
endmodule
